package isst.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import isst.ResultsFactory;
import isst.engine.RunState;
import isst.engine.ThreadBackend;
import isst.results.Findings;
import isst.spark.cli.Results.Row;
import isst.spark.config.Job;
import isst.spark.output.ResultFiles;
import isst.spark.output.Status;
import isst.spark.output.SweepResults;
import isst.spark.store.Folder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the tables, the manifest and the terminal show of the verdicts and the modes. */
class VerdictsAndModesTest {
  /**
   * The prior is even, so the peaks keep their weights of 0.7 and 0.3. The product of two normal
   * densities puts them at ±3 × 25 / (25 + 0.1²). The coordinate is named like a column of
   * modes.csv.
   */
  private static final String TWO_PEAKS =
      """
      system {
        type = expression
        coordinates.weight.prior = "normal(0, 5)"
        log-likelihood = "log(0.7 * exp(normal_lpdf(weight, -3, 0.1)) + 0.3 * exp(normal_lpdf(weight, 3, 0.1)))"
      }
      observe.formulas.twice = "2 * weight"
      run.steps = 2000
      """;

  /** Five steps are too few for any error bar. */
  private static final String SHORT_AND_LONG =
      """
      system { type = harmonic, dimensions = 2 }
      tempering.beta = [1, 2]
      dynamics.time-step = 0.2
      run.walkers = 16
      sweep.run.steps = [20000, 5]
      """;

  @TempDir Path folder;

  private static SweepResults run(String configuration) {
    Job job = Job.parse(configuration);
    return SweepResults.of(
        job,
        IntStream.range(0, job.size())
            .mapToObj(point -> ThreadBackend.run(job.experiment(point), 1, Long.MAX_VALUE))
            .toList());
  }

  private ResultFiles files() {
    return new ResultFiles(Folder.at(folder.toString(), new Configuration(false)));
  }

  private Results write(SweepResults results) throws IOException {
    files().write(results, new Status(true, List.of(), Optional.empty(), 0, 0, 1));
    return new Results(folder);
  }

  @Test
  void modesAreListedHeaviestFirstWithEveryObservable() throws IOException {
    SweepResults found = run(TWO_PEAKS);
    Results results = write(found);
    assertThat(results.csvFiles().get("modes.csv"))
        .startsWith("mode,weight,error,found,copies,energy,observable.weight,twice\n1,");
    List<Row> modes = results.table("modes");

    double error = modes.get(0).number("error");
    assertThat(error).isLessThan(0.01);
    assertThat(modes.get(0).number("weight")).isCloseTo(0.7, within(4 * error));
    assertThat(modes.get(1).number("weight")).isCloseTo(0.3, within(4 * error));
    assertThat(modes.get(0).number("observable.weight")).isCloseTo(-75 / 25.01, within(1e-3));
    assertThat(modes.get(1).number("observable.weight")).isCloseTo(75 / 25.01, within(1e-3));
    assertThat(modes).allMatch(row -> row.number("twice") == 2 * row.number("observable.weight"));
    Findings findings = found.findings().get(0).orElseThrow();
    assertThat(ResultsFactory.of(found.states().get(0), findings, List.of(), Map.of()).modes())
        .zipSatisfy(
            modes,
            (mode, row) -> {
              assertThat(mode.weight().value()).isEqualTo(row.number("weight"));
              assertThat(mode.minimum()).containsEntry("weight", row.number("observable.weight"));
            });
    assertThat(Summary.of(found))
        .startsWith("Averages: sound\nlog Z:    sound\n")
        .containsPattern("mode +weight +found +copies +energy +weight +twice\n +1 +0\\.[67]")
        .doesNotContain("doubtful");
  }

  @Test
  void aSweepHasItsWorstPointsVerdictsAndMarksThatPointsRows() throws IOException {
    SweepResults found = run(SHORT_AND_LONG);
    Results results = write(found);
    assertThat(results.table("diagnostics"))
        .extracting(row -> row.cells().get("averages_verdict"))
        .containsExactly("sound", "doubtful");
    for (String table : List.of("thermodynamics", "averages")) {
      assertThat(results.table(table))
          .allSatisfy(
              row -> assertThat(row.number("run.steps") > 5).hasToString(row.cells().get("sound")));
    }
    JsonNode manifest = results.manifest();
    assertThat(manifest.fieldNames()).toIterable().startsWith("averages_verdict", "log_z_verdict");
    assertThat(manifest.get("averages_verdict").asText()).isEqualTo("doubtful");
    assertThat(manifest.get("diagnostics"))
        .isNotEmpty()
        .noneMatch(each -> each.get("affects").isEmpty());
    assertThat(Summary.of(found))
        .startsWith("Averages: doubtful at 1 of 2 points (")
        .contains("  doubtful\n");
  }

  @Test
  void aRunAtOneTemperatureHasNoVerdictOnLogZEvenIfItFails() throws IOException {
    Results results =
        write(
            run(
                SHORT_AND_LONG
                    .replace("[1, 2]", "1, tempering.method = none")
                    .replace(", 5]", "]")));
    assertThat(results.manifest().get("averages_verdict").asText()).isEqualTo("sound");
    files().markFailed("The disk is full.");
    assertThat(results.manifest().get("averages_verdict").asText()).isEqualTo("doubtful");
    assertThat(results.manifest().get("log_z_verdict").asText()).isEqualTo("none");
  }

  @Test
  void aRunThatIsBackInItsWarmUpKeepsNoResultsButTheUsersFiles() throws IOException {
    SweepResults before = run(SHORT_AND_LONG.replace("20000, ", ""));
    write(before);
    String report = Files.readString(folder.resolve("report.html"));
    Files.writeString(folder.resolve("mine.csv"), "a\n");
    Job job = before.job();
    Results results = write(SweepResults.of(job, List.of(RunState.start(job.experiment(0)))));
    assertThat(folder.toFile().list()).containsOnly("manifest.json", "report.html", "mine.csv");
    assertThat(Files.readString(folder.resolve("report.html")).length())
        .isLessThan(report.length());
    assertThat(results.manifest().get("averages_verdict").asText()).isEqualTo("doubtful");
  }
}
