package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;

import isst.spark.cli.Cli;
import isst.spark.cli.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The results do not depend on the cores, the processes, the JDK, the vectors or the Spark. */
class SameBytesIT {
  private static final String CLUSTER = "local-cluster[2,1,1024]";

  @TempDir static Path shared;
  private static final Map<String, Path> CONFIGURATIONS = new HashMap<>();
  private static final Map<String, Path> DIRECT = new HashMap<>();

  @TempDir Path scratch;

  @BeforeAll
  static void runOnOneCore() throws IOException {
    CONFIGURATIONS.put("magnet", Examples.magnet(shared));
    CONFIGURATIONS.put("molecule", Examples.molecule(shared));
    CONFIGURATIONS.put(
        "atoms", Examples.singleWalkers(Files.createDirectory(shared.resolve("atoms"))));
    CONFIGURATIONS.put("posterior", Examples.posterior(shared));
    for (String system : CONFIGURATIONS.keySet()) {
      DIRECT.put(system, Examples.undisturbed(CONFIGURATIONS.get(system)));
    }
  }

  private Path runAndCompare(String system, Map<String, String> environment, String master)
      throws Exception {
    Path run = scratch.resolve("run");
    Child.isst(
            scratch,
            environment,
            "run",
            CONFIGURATIONS.get(system),
            "--out",
            run,
            "--master",
            master)
        .succeed();
    assertThat(Folders.contents(run)).isEqualTo(Folders.contents(DIRECT.get(system)));
    return run;
  }

  @ParameterizedTest
  @ValueSource(strings = {"magnet", "molecule", "atoms", "posterior"})
  void onTwoCores(String system) throws IOException {
    Cli.succeed("run", CONFIGURATIONS.get(system), "--out", scratch, "--master", "local[2]");
    assertThat(Folders.contents(scratch)).isEqualTo(Folders.contents(DIRECT.get(system)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"magnet", "molecule", "atoms", "posterior"})
  void withNarrowVectors(String system) throws Exception {
    runAndCompare(system, Map.of("ISST_JAVA_OPTS", "-XX:MaxVectorSize=16"), "local[1]");
  }

  @Tag("needs-tools")
  @ParameterizedTest
  @ValueSource(strings = {"magnet", "molecule", "atoms", "posterior"})
  void inSeparateExecutors(String system) throws Exception {
    runAndCompare(system, Map.of(), CLUSTER);
  }

  @Tag("needs-tools")
  @ParameterizedTest
  @ValueSource(strings = {"magnet", "molecule", "atoms", "posterior"})
  void onJdk25(String system) throws Exception {
    Path run = runAndCompare(system, Map.of("JAVA_HOME", jdk25()), "local[1]");
    assertThat(new Results(run).manifest().at("/versions/java").asText()).startsWith("25");
  }

  private static String jdk25() throws IOException {
    if (System.getenv("JAVA25_HOME") != null) {
      return System.getenv("JAVA25_HOME");
    }
    try (Stream<Path> installed = Files.list(Path.of("/usr/lib/jvm"))) {
      return installed
          .map(Path::toString)
          .filter(name -> name.matches(".*-25(\\D.*)?"))
          .findFirst()
          .orElseThrow(() -> new AssertionError("Set JAVA25_HOME to a JDK 25."));
    }
  }

  @Test
  void throughSparkSubmit() throws Exception {
    submitAndCompare(SparkHome.current(scratch), "magnet", "4.3.0");
  }

  @Tag("needs-tools")
  @Test
  void throughSpark35WithNoVectorsInTheDriver() throws Exception {
    SparkHome spark = SparkHome.oldest(scratch);
    submitAndCompare(spark, "molecule", "3.5.10");

    // Each release reads what the other wrote.
    Path there = scratch.resolve("there");
    Path here = scratch.resolve("here");
    spark
        .submit("local-cluster[1,1,1024]", "reweight", DIRECT.get("molecule"), "--out", there)
        .succeed();
    Cli.succeed("reweight", scratch.resolve("run"), "--out", here);
    assertThat(Folders.tables(there)).isEqualTo(Folders.tables(here));
  }

  /** The driver fits the densities, and must do so without the vector module. */
  @Tag("needs-tools")
  @Test
  void metropolisThroughSpark35() throws Exception {
    submitAndCompare(SparkHome.oldest(scratch), "posterior", "3.5.10");
  }

  /** So must it fit a large model's Gaussians, and evaluate formulas at the modes. */
  @Tag("needs-tools")
  @Test
  void aLargeModelThroughSpark35() throws Exception {
    Path configuration =
        Files.writeString(
            scratch.resolve("large.conf"),
            """
            system {
              type = expression
              coordinates { s.prior = "normal(0, 1)", x { length = 101, prior = "normal(s, 1)" } }
              log-likelihood = "sum(i, 0, 100, normal_lpdf(sin(i), x[i], 1))"
            }
            tempering.path = fitted
            run { steps = 100, warm-up = 0 }
            observe { formulas.twice = "2 * s", draws = 10 }
            """);
    Path run = scratch.resolve("run");
    SparkHome.oldest(scratch).submit(CLUSTER, "run", configuration, "--out", run).succeed();
    assertThat(Folders.tables(run)).isEqualTo(Folders.tables(Examples.undisturbed(configuration)));
    Results.Row mode = new Results(run).table("modes").get(0);
    assertThat(mode.number("twice")).isNotZero().isEqualTo(2 * mode.number("s"));
  }

  private void submitAndCompare(SparkHome spark, String system, String version) throws Exception {
    Path run = scratch.resolve("run");
    String screen =
        spark.submit(CLUSTER, "run", CONFIGURATIONS.get(system), "--out", run).succeed();
    assertThat(screen).doesNotContain("Finished task");
    assertThat(run.resolve("spark.log")).content().contains("Finished task");
    assertThat(Folders.contents(run)).isEqualTo(Folders.contents(DIRECT.get(system)));
    assertThat(new Results(run).manifest().at("/versions/spark").asText()).isEqualTo(version);
    assertThat(Folders.find(spark.home(), "work/.*/stderr")).hasSize(2);
  }

  @Tag("needs-tools")
  @Test
  void theMissingVectorFlagIsNamed() throws Exception {
    Path run = scratch.resolve("run");
    try (Child child =
        SparkHome.oldest(scratch)
            .submit("local[1]", "run", CONFIGURATIONS.get("magnet"), "--out", run)) {
      assertThat(child.status()).isOne();
      assertThat(child.output())
          .contains("--add-modules=jdk.incubator.vector")
          .doesNotContain("\tat ");
    }
    assertThat(run).doesNotExist();
  }

  @Test
  void fromTheArchiveUnderAPathWithASpace() throws Exception {
    Path place = Files.createDirectory(scratch.resolve("my programs"));
    Path archive = Folders.find(Child.TARGET, "isst-[^/]*\\.tar\\.gz").get(0);
    Child.start(place, Map.of(), List.of("tar", "-xzf", archive, "--strip-components=1")).succeed();

    Path example = place.resolve("conf/curie-weiss.conf");
    String shorter = "run.steps=2003";
    Child.start(
            scratch, Map.of(), List.of(place.resolve("bin/isst"), "run", example, "--set", shorter))
        .succeed();
    assertThat(Folders.tables(scratch.resolve("results/curie-weiss")))
        .isEqualTo(Folders.tables(Examples.undisturbed(example, "--set", shorter)));
  }
}
