package isst.spark.custom;

import static isst.spark.custom.Runs.coldest;
import static isst.spark.custom.Runs.example;
import static isst.spark.custom.Runs.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.spark.cli.Cli;
import isst.spark.cli.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Stored samples, as reweight and other programs read them. The queries are the manual's. */
class SamplesTest {
  private static final String WELL = "run.steps = 30000, samples.every = 10\n";
  @TempDir static Path folder;
  private static Results well;

  @BeforeAll
  static void runTheDoubleWell() throws IOException {
    well = run(folder, example("double-well", WELL));
  }

  private static Results reweight(Results source, String... settings) throws IOException {
    Path out = Files.createTempDirectory(folder, "again");
    Stream<String> options = Stream.of(settings).map(setting -> "--set=" + setting);
    Cli.succeed(
        Stream.concat(Stream.of("reweight", source.folder(), "--out", out), options).toArray());
    return new Results(out);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run.walkers = 70",
        "run.walkers = 3, sweep { \"system.parameters.tilt\" = [0, 0.1] }",
        "tempering { method = st, estimator = per-level }, observe.beta = nodes",
        "tempering { method = continuous-st, ladder = linear }, observe.formulas.y = \"x^2\"",
        "tempering.learning = recurrence"
      })
  void reweightRepeatsARunOfManyRounds(String variant) throws IOException {
    String brief =
        """
        run { steps = 700, warm-up = 0 }, tempering.nodes = 4, dynamics.friction = 2
        observe.every = 3, samples.every = 3
        """;
    Results run =
        run(folder, example("double-well", brief + variant), "--checkpoint-seconds", 1e-6);
    try (Stream<Path> files = Files.list(run.folder().resolve("samples"))) {
      assertThat(files).anyMatch(file -> !file.toString().contains("samples-0000000000000-"));
    }
    assertThat(reweight(run).csvFiles()).isEqualTo(run.csvFiles());
  }

  @Test
  void newQuestionsGetTheAnswersOfANewRun() throws IOException {
    String[] settings = {
      "observe.beta=[20, 25]",
      "observe.formulas.distance=\"abs(x)\"",
      "observe.histograms.distance=[{ of = distance, range = [0, 2.5], bins = 50 }]"
    };
    Map<Path, Integer> before = contents(well.folder());
    Results again = reweight(well, settings);
    assertThat(contents(well.folder())).isEqualTo(before);
    assertThat(again.folder().resolve("report.html")).isNotEmptyFile();

    Results direct = run(folder, example("double-well", WELL + String.join("\n", settings)));
    for (String table : List.of("thermodynamics.csv", "histogram-distance.csv")) {
      assertThat(again.csvFiles().get(table)).isNotNull().isEqualTo(direct.csvFiles().get(table));
    }
    for (String column : List.of("mean", "error")) {
      assertThat(again.average("distance", "beta", 25).number(column))
          .isCloseTo(direct.average("distance", "beta", 25).number(column), within(1e-12));
    }
    // A new formula that takes an old one's place must not be compared with the old one's scouts.
    assertThat(Runs.warnings(reweight(direct, "observe.formulas.distance=\"x / 1000\"")))
        .noneMatch(warning -> warning.contains("stuck"));
  }

  private static Map<Path, Integer> contents(Path root) throws IOException {
    Map<Path, Integer> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file : files.toList()) {
        contents.put(file, Files.isDirectory(file) ? 0 : Arrays.hashCode(Files.readAllBytes(file)));
      }
    }
    return contents;
  }

  private static String fromManual(String language, int block) throws IOException {
    return Manual.blocks("running/samples", language)
        .get(block)
        .replace("results/double-well", well.folder().toString())
        .replace("energies.csv", folder.resolve("energies.csv").toString());
  }

  private static void assertIsThePopulation(double value) throws IOException {
    assertThat(value).isCloseTo(well.average("right", "beta", 30).number("mean"), within(1e-10));
  }

  @Test
  void duckDbReadsThem() throws IOException, SQLException {
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duck.createStatement();
        ResultSet result = statement.executeQuery(fromManual("sql", 0))) {
      assertThat(result.next()).isTrue();
      assertIsThePopulation(result.getDouble(1));
    }
  }

  @Test
  void sparkSqlReadsThem() throws IOException {
    SparkSession spark =
        SparkSession.builder()
            .master("local[1]")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.ui.enabled", false)
            .config("spark.sql.warehouse.dir", folder.resolve("warehouse").toString())
            .getOrCreate();
    try {
      assertThat(spark.read().parquet(well.folder() + "/samples").columns())
          .containsExactly("walker", "step", "energy", "log_mixture", "x", "right");
      assertIsThePopulation(spark.sql(fromManual("sql", 1)).first().getDouble(0));
    } finally {
      spark.stop();
    }
  }

  @Test
  @Tag("needs-tools")
  void pymbarAgreesOnLogZ() throws IOException, SQLException, InterruptedException {
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duck.createStatement()) {
      statement.execute(fromManual("sql", 2));
    }
    Cli python = Runs.program(folder, "/usr/bin/python3", "-c", fromManual("python", 0));
    assertThat(python.status()).as(python.err()).isZero();
    double logZ = Double.parseDouble(python.out().lines().reduce("", (earlier, last) -> last));
    assertThat(logZ)
        .isCloseTo(coldest(well).number("log_z"), within(coldest(well).number("log_z_error")));
  }
}
