package isst.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.spark.output.CsvText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The run command's files, messages and statuses. */
class RunTest {
  private static final Path EXAMPLE = Cli.ROOT.resolve("conf/curie-weiss.conf");

  @TempDir Path folder;

  private Results run(String name, String... settings) {
    List<Object> arguments =
        new ArrayList<>(List.of("run", EXAMPLE, "--out", folder.resolve(name)));
    Stream.concat(
            Stream.of("run.steps=3000", "run.walkers=5", "run.warm-up=1000"), Stream.of(settings))
        .forEach(setting -> arguments.addAll(List.of("--set", setting)));
    Cli.succeed(arguments.toArray());
    return new Results(folder.resolve(name));
  }

  @Test
  void aShortRunWhoseOnlyCheckpointIsDamagedStartsAgain() throws IOException {
    Map<String, String> whole = run("short").csvFiles();
    try (Stream<Path> files = Files.list(folder.resolve("short/checkpoints"))) {
      Path last =
          files
              .filter(file -> file.toString().contains("round-"))
              .max(Path::compareTo)
              .orElseThrow();
      Files.write(last, new byte[3]);
    }
    Cli.succeed("resume", folder.resolve("short"));
    assertThat(new Results(folder.resolve("short")).csvFiles()).isEqualTo(whole);
  }

  @Test
  void shortRoundsOnThreadsGiveTheBytesOfSparkJobs() throws IOException {
    Path onThreads = folder.resolve("threads");
    Path onSpark = folder.resolve("spark");
    Object[] run = {"run", Cli.ROOT.resolve("conf/trees.conf"), "--set", "run.steps=600", "--out"};
    Cli.succeed(ArrayUtils.addAll(run, onThreads));
    // Any Spark setting makes every round a Spark job.
    Cli.succeed(ArrayUtils.addAll(run, onSpark, "--conf", "spark.ui.enabled=false"));
    assertThat(onThreads.resolve("spark.log")).content().doesNotContain("Running Spark");
    assertThat(onSpark.resolve("spark.log")).content().contains("Running Spark");
    assertThat(new Results(onThreads).csvFiles()).isEqualTo(new Results(onSpark).csvFiles());
  }

  @Test
  void theExampleIsRightAndWritesTheDocumentedFilesInAnyLocale() throws IOException {
    Locale usual = Locale.getDefault();
    Locale.setDefault(Locale.GERMANY);
    Cli result;
    try {
      result = Cli.succeed("run", EXAMPLE, "--out", folder);
    } finally {
      Locale.setDefault(usual);
    }
    assertThat(result.warnings()).isEmpty();
    assertThat(result.out()).contains("log Z", "±").doesNotContain(",");
    Results results = new Results(folder);
    Results.Row cold = results.table("thermodynamics").get(4);
    assertThat(cold.number("log_z"))
        .isCloseTo(80.91404154 - 73.85719494, within(4 * cold.number("log_z_error")));
    Map<String, String> files = results.csvFiles();
    assertThat(files.get("thermodynamics.csv"))
        .startsWith(
            "beta,temperature,log_z,log_z_error,energy,energy_error,heat_capacity,heat_capacity_error,sound\n");
    assertThat(files.get("averages.csv"))
        .startsWith("beta,temperature,observable,mean,error,ess,r_hat,sound\n");
    assertThat(files.get("weights.csv"))
        .startsWith("beta,quadrature_weight,log_weight,share\n")
        .hasLineCount(26);
    assertThat(files.get("histogram-m.csv"))
        .startsWith("beta,temperature,m,density,error,free_energy,")
        .hasLineCount(1001);
    assertThat(files.get("density-of-states.csv")).startsWith("energy,log_density,error\n");
    assertThat(results.manifest().get("format").asInt()).isEqualTo(4);
    assertThat(results.manifest().get("status").asText()).isEqualTo("complete");
    assertThat(results.manifest().at("/configuration/dynamics/reference-beta").asDouble())
        .isEqualTo(3);
    assertThat(folder.resolve("spark.log")).content().contains("Driver: Round 1:");

    String report = Files.readString(folder.resolve("report.html"));
    Files.delete(folder.resolve("report.html"));
    Cli.succeed("report", folder);
    assertThat(Files.readString(folder.resolve("report.html"))).isEqualTo(report);
  }

  @Test
  void aFolderThatHoldsAnythingIsLeftAlone() throws IOException {
    Path kept = Files.writeString(folder.resolve(".notes"), "mine");
    for (Path out : List.of(folder, kept)) {
      Cli result = Cli.run("run", EXAMPLE, "--out", out);
      assertThat(result.status()).isEqualTo(2);
      assertThat(result.err()).contains("never overwrites");
    }
    assertThat(folder.toFile().list()).containsExactly(".notes");
    assertThat(kept).hasContent("mine");
  }

  @Test
  void aWalkerThatDivergesEndsTheRunWithNoRetryAndNoNumbers() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("unstable.conf"),
            "system.type = harmonic, tempering.beta = [1, 2], dynamics.time-step = 3, run.steps = 1e4");
    Path out = folder.resolve("out");
    Cli result = Cli.run("run", file, "--out", out, "--master", "local[2,4]");
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err())
        .containsPattern("walker \\d+ .* step \\d+ .*dynamics.time-step")
        .doesNotContain("\tat ");
    assertThat(out.resolve("spark.log")).content().doesNotContain("Lost task");
    assertThat(out.resolve("thermodynamics.csv")).doesNotExist();
    assertThat(new Results(out).manifest().get("averages_verdict").asText()).isEqualTo("doubtful");
  }

  @Test
  void eachPointOfASweepHasTheBytesThatItHasAlone() throws IOException {
    Map<String, String> swept =
        run("sweep", "sweep.system.spins=[6, 40]", "sweep.tempering.method=[isst, st]").csvFiles();
    for (String method : List.of("isst", "st")) {
      String labels = ",6," + method;
      run(method, "system.spins=6", "tempering.method=" + method)
          .csvFiles()
          .forEach(
              (name, alone) -> {
                assertThat(swept.get(name))
                    .startsWith(
                        alone.lines().findFirst().orElseThrow()
                            + ",system.spins,tempering.method\n");
                assertThat(swept.get(name).lines().filter(line -> line.endsWith(labels)))
                    .containsExactlyElementsOf(
                        alone.lines().skip(1).map(line -> line + labels).toList());
              });
    }
  }

  @Test
  void anEarlierRunsWeightsAreUsedAsTheyAre() throws IOException {
    List<Results.Row> learned = run("first").table("weights");
    List<Results.Row> reused =
        run("second", "tempering.weights=" + folder.resolve("first/weights.csv")).table("weights");
    for (int node = 0; node < learned.size(); node++) {
      assertThat(reused.get(node).number("log_weight"))
          .isCloseTo(learned.get(node).number("log_weight"), within(1e-12));
    }
  }

  @Test
  void aSpreadsheetTakesNoCellForAFormula() {
    assertThat(
            new CsvText()
                .row(List.of("=1+1", "@x", "-1e3", "-x", "a,\"b\"", -2.5, 2e23))
                .toString())
        .isEqualTo("'=1+1,'@x,-1e3,'-x,\"a,\"\"b\"\"\",-2.5,2.0E23\n");
  }

  @Test
  void energyNeedsOnlyTheSystem() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("h.conf"), "system { type = harmonic, dimensions = 2, offset = 1.5 }");
    assertThat(Cli.succeed("energy", file).out()).isEqualTo("total\n1.5\n");
  }
}
