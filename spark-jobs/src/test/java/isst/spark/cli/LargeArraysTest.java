package isst.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import isst.diagnostics.Code;
import isst.diagnostics.Verdict;
import isst.engine.ThreadBackend;
import isst.experiment.Experiment;
import isst.input.InputException;
import isst.results.Findings;
import isst.results.Notes;
import isst.spark.cli.Results.Row;
import isst.spark.config.Job;
import isst.spark.output.ResultFiles;
import isst.spark.output.Status;
import isst.spark.output.SweepResults;
import isst.spark.store.Folder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Arrays of more than 64 elements, in the tables and on the terminal. */
class LargeArraysTest {
  private static final int LENGTH = 66;

  /**
   * A normal prior of variance 1, and an observation of variance 9, give a normal posterior of
   * variance 0.9 whose mean moves a tenth of the way. The offset would swamp an uncentred variance.
   */
  private static final String CONJUGATE =
      """
      system {
        type = expression
        coordinates.s.prior = "normal(0, 1)"
        coordinates.x { length = 66, prior = "normal(1e8, 1)" }
        log-likelihood = "sum(i, 0, 65, normal_lpdf(1e8 + i / 10, x[i], 3))"
        observables.last = "x[65]"
      }
      run { walkers = 16, steps = 2000, warm-up = 2000, search = 0 }
      observe.draws = 1000
      """;

  /** Each site has two wells, between which no walker crosses. */
  private static final String LATTICE =
      """
      system {
        type = expression
        coordinates.x { length = 66, uniform = [-1, 1] }
        energy = "sum(i, 0, 65, 50 * (x[i]^2 - 1)^2)"
      }
      tempering { method = none, beta = 1 }
      dynamics.time-step = 0.02
      run { walkers = 16, steps = 8000, warm-up = 2000, search = 0 }
      """;

  @TempDir Path folder;

  private static SweepResults run(String configuration, long roundSteps, String... settings) {
    Job job = Job.parse(configuration, List.of(settings));
    return SweepResults.of(job, List.of(ThreadBackend.run(job.experiment(0), 1, roundSteps)));
  }

  private static Findings found(SweepResults results) {
    return results.findings().get(0).orElseThrow();
  }

  private Results write(SweepResults results, String name) throws IOException {
    Files.createDirectory(folder.resolve(name));
    new ResultFiles(Folder.at(folder.resolve(name).toString(), new Configuration(false)))
        .write(results, new Status(true, List.of(), Optional.empty(), 0, 0, 1));
    return new Results(folder.resolve(name));
  }

  @Test
  void everyElementHasItsExactPosteriorInTheSummaryAndTheDraws() throws IOException {
    SweepResults results = run(CONJUGATE, Long.MAX_VALUE);
    Results tables = write(results, "run");
    List<Row> rows =
        tables.table("summary").stream()
            .filter(row -> row.cells().get("observable").startsWith("x_"))
            .toList();
    List<Row> draws = tables.table("draws");
    assertThat(rows).hasSize(LENGTH);
    assertThat(draws).hasSize(1000).allMatch(row -> row.number("x_65") == row.number("last"));
    double sd = Math.sqrt(0.9);
    for (int i = 0; i < LENGTH; i++) {
      Row row = rows.get(i);
      String name = "x_" + i;
      double mean = 1e8 + i / 100.0;
      assertThat(row.cells()).containsEntry("observable", name).containsEntry("beta", "1.0");
      assertThat(row.number("error")).isLessThan(0.04);
      assertThat(row.number("mean")).isCloseTo(mean, within(4.5 * row.number("error")));
      assertThat(row.number("sd")).isCloseTo(sd, within(0.1));
      // With 700 independent draws, this quantile has an error of 0.08 and the mean one of 0.04.
      assertThat(row.number("q95")).isCloseTo(mean + 1.645 * sd, within(0.35));
      assertThat(draws.stream().mapToDouble(draw -> draw.number(name)).average().orElseThrow())
          .isCloseTo(mean, within(0.2));
    }
    // An element's sums use every step, just as an observable's do.
    Row element = tables.average("x_65", "beta", 1);
    Row observable = tables.average("last", "beta", 1);
    for (String column : List.of("mean", "error", "ess", "r_hat")) {
      assertThat(element.number(column)).isCloseTo(observable.number(column), within(1e-6));
    }
    // The search is off, to save time.
    assertThat(found(results).diagnosis().warnings())
        .allMatch(warning -> warning.code() == Code.UNFINISHED_SEARCH);
    assertThat(Summary.of(results))
        .containsPattern("(?m)^ *x +66 ")
        .contains("summary.csv has every element")
        .doesNotContain("x_0");
    assertThat(tables.manifest().at("/large_arrays/x").asInt()).isEqualTo(LENGTH);

    // The page holds the draws of three elements, whether it is made by the run or from its files.
    Path report = tables.folder().resolve("report.html");
    String page = Files.readString(report);
    assertThat(page).contains("[\"walker\",\"energy\",\"s\",\"last\",\"x_0\",\"x_1\",\"x_2\"]");
    Files.delete(report);
    new ResultFiles(Folder.at(tables.folder().toString(), new Configuration(false)))
        .rewriteReport();
    assertThat(report).content(StandardCharsets.UTF_8).isEqualTo(page);
  }

  @Test
  void theLengthOfRoundsChangesNoByte() throws IOException {
    String[] brief = {"run.steps=700", "run.warm-up=200"};
    assertThat(write(run(CONJUGATE, 37, brief), "short").csvFiles())
        .isEqualTo(write(run(CONJUGATE, Long.MAX_VALUE, brief), "long").csvFiles());
  }

  @Test
  void sitesThatDoNotMixMarkTheirOwnRowsAndChangeNothingElse() {
    Findings without = found(run(LATTICE, Long.MAX_VALUE));
    Findings with = found(run(LATTICE, Long.MAX_VALUE, "observe.arrays=all"));
    assertThat(without.elements()).isEmpty();
    assertThat(with.byBeta()).isEqualTo(without.byBeta());
    assertThat(with.diagnosis().averages()).isEqualTo(Verdict.SOUND);
    assertThat(with.elements())
        .hasSize(LENGTH)
        .noneMatch(element -> with.diagnosis().isSound(element.name(), 1));
  }

  @Test
  void parametersThatDoNotMixMakeAPosteriorDoubtful() {
    Findings with =
        found(
            run(
                LATTICE,
                Long.MAX_VALUE,
                "system.energy=null",
                "system.log-likelihood=\"-sum(i, 0, 65, 50 * (x[i]^2 - 1)^2)\""));
    assertThat(with.diagnosis().averages()).isEqualTo(Verdict.DOUBTFUL);
    assertThat(with.warnings())
        .anyMatch(warning -> warning.message().matches("The walkers disagree.* for x_\\d+ .*"));
  }

  @Test
  void anObservableKeepsTheNameOfAnElement() {
    Experiment experiment =
        Job.parse(CONJUGATE, List.of("system.observables.x_3=\"x[3]\"")).experiment(0);
    assertThat(experiment.observation().elementColumns())
        .hasSize(LENGTH - 1)
        .noneMatch(element -> element.name().equals("x_3"));
    String formula = "observe.formulas.x_3=last";
    assertThat(Job.parse(CONJUGATE, List.of(formula)).experiment(0).observation().elements())
        .isEmpty();
    assertThatThrownBy(() -> Job.parse(CONJUGATE, List.of(formula, "observe.arrays=all")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("'x_3' is an element of an array");
  }

  @Test
  void whatWouldNotFitIsLeftOutWithANoteAndIsNotRefused() {
    Experiment many = Job.parse(CONJUGATE, List.of("observe.draws=1000000")).experiment(0);
    assertThat(many.observation().elements()).isEmpty();
    assertThat(Notes.of(many)).singleElement().asString().contains("leave out the 66 elements");
  }

  @Test
  void aSweepSharesItsDrawsAmongItsPoints() {
    String seeds = IntStream.range(0, 100).boxed().toList().toString();
    Job job = Job.parse(CONJUGATE, List.of("observe.draws=null", "sweep.run.seed=" + seeds));
    assertThat(job.experiment(99).observation().draws()).isEqualTo(100_000 / (3 + LENGTH));

    String more = IntStream.range(0, 400).boxed().toList().toString();
    Job large = Job.parse(CONJUGATE, List.of("observe.draws=null", "sweep.run.seed=" + more));
    assertThat(large.experiment(0).observation().draws()).isEqualTo(4_000);
  }
}
