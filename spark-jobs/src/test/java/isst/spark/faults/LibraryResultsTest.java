package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import isst.Coordinate;
import isst.Ensemble;
import isst.FormulaModel;
import isst.Results;
import isst.estimate.Estimate;
import isst.input.InputException;
import isst.spark.Isst;
import isst.spark.cli.Results.Row;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Both libraries return, bit for bit, the numbers in the tables of the same configuration. */
class LibraryResultsTest {
  private static JavaSparkContext spark;

  @TempDir Path folder;
  private final Isst isst = new Isst(spark);

  @BeforeAll
  static void start() {
    spark = Examples.spark();
  }

  @AfterAll
  static void stop() {
    spark.close();
  }

  private String out() {
    return folder.resolve("run").toString();
  }

  private List<Row> table(String name, Map<String, String> labels) throws IOException {
    return new isst.spark.cli.Results(Path.of(out()))
        .table(name).stream()
            .filter(row -> row.cells().entrySet().containsAll(labels.entrySet()))
            .toList();
  }

  private void assertMatchesTheTables(Results results) throws IOException {
    assertThat(table("thermodynamics", results.labels()))
        .hasSize(results.betas().length)
        .allSatisfy(
            row ->
                assertThat(results.logZ(row.number("beta")))
                    .isEqualTo(new Estimate(row.number("log_z"), row.number("log_z_error"))));
    for (Row row : table("averages", results.labels())) {
      String name = row.cells().get("observable");
      assertThat(results.mean(name, row.number("beta")).value()).isEqualTo(row.number("mean"));
      assertThat(results.rHat(name, row.number("beta"))).isEqualTo(row.number("r_hat"));
      assertThat(results.isSound(name, row.number("beta"))).hasToString(row.cells().get("sound"));
    }
    assertThat(table("diagnostics", results.labels()).get(0).cells())
        .containsEntry("averages_verdict", results.averagesVerdict().id())
        .containsEntry("log_z_verdict", results.logZVerdict().id());
    for (Row row : table("summary", results.labels())) {
      String name = row.cells().get("observable");
      assertThat(results.standardDeviation(name, row.number("beta"))).isEqualTo(row.number("sd"));
      assertThat(results.quantile(name, row.number("beta"), 0.95)).isEqualTo(row.number("q95"));
    }
    List<Row> draws = table("draws", results.labels());
    for (String name : results.observables()) {
      assertThat(results.draws(name))
          .containsExactly(draws.stream().mapToDouble(row -> row.number(name)).toArray());
    }
  }

  @Test
  void aFormulaInMemoryEqualsItsConfiguration() throws IOException {
    Files.writeString(folder.resolve("d.csv"), "y,t\n1.25,0\n0.5,1\n-2,2\n");
    String configuration =
        """
        system {
          type = expression, data = d.csv
          log-likelihood = "sum(i, 0, rows - 1, normal_lpdf(y[i], fit(i), s))"
          untempered = "k * cos(phase)"
          coordinates {
            s { prior = "cauchy(0, 1)", lower = 0, upper = 9, start = 1 }
            b { length = 2, prior = "normal(0, 2)" }
            phase.periodic = [0, 6.283185307179586]
          }
          parameters { k = 0.5, w = [1, 2] }
          definitions { "fit(i)" = "b[0] + b[1] * sin(w[1] * t[i] + phase)" }
          observables { variance = "s^2", total = "b[0] + b[1]" }
        }
        run { steps = 200, warm-up = 400, walkers = 16 }
        observe.draws = 50
        """;
    List<String> warnings =
        isst.run(Files.writeString(folder.resolve("m.conf"), configuration), out());
    FormulaModel model =
        FormulaModel.logLikelihood("sum(i, 0, rows - 1, normal_lpdf(y[i], fit(i), s))")
            .untempered("k * cos(phase)")
            .data("y", 1.25, 0.5, -2)
            .data("t", 0, 1, 2)
            .coordinate(Coordinate.named("s").prior("cauchy(0, 1)").lower("0").upper("9").start(1))
            .coordinate(Coordinate.named("b").length(2).prior("normal(0, 2)"))
            .coordinate(Coordinate.named("phase").periodic(0, 2 * Math.PI))
            .parameter("w", new double[] {1, 2})
            .parameter("k", 0.5)
            .definition("fit(i)", "b[0] + b[1] * sin(w[1] * t[i] + phase)")
            .observable("variance", "s^2")
            .observable("total", "b[0] + b[1]");
    Results inMemory = Ensemble.of(model).steps(200).warmUp(400).walkers(16).draws(50).run();
    for (Results results : List.of(inMemory, isst.results(out()).get(0))) {
      assertMatchesTheTables(results);
      assertThat(results.logEvidence()).contains(results.logZ(1));
      assertThat(results.warnings()).isEqualTo(warnings);
    }
  }

  @Test
  void theOrderOfTheWindowsAxesChangesNothing() throws IOException {
    isst.run(
        """
        system { type = expression, energy = "x^2 + 2 * y^2", coordinates { x = 0, y = 0 } }
        tempering { beta = 1, along { y { range = [-1, 1], windows = 4 }, x { range = [-2, 2], windows = 5 } } }
        dynamics.time-step = 0.05
        run { steps = 300, warm-up = 2000 }
        observe.draws = 10
        """,
        out());
    FormulaModel model =
        FormulaModel.energy("x^2 + 2 * y^2")
            .coordinate(Coordinate.named("y"))
            .coordinate(Coordinate.named("x"));
    Ensemble ensemble = Ensemble.of(model).beta(1).timeStep(0.05).steps(300).warmUp(2000).draws(10);
    assertMatchesTheTables(ensemble.along("y", -1, 1, 4).along("x", -2, 2, 5).run());
  }

  @Test
  void aSweepGivesEachPointsResultsWithItsLabels() throws IOException {
    isst.run(Examples.posterior(folder, "sweep { run.seed = [4, 5] }", "run.steps = 100"), out());
    List<Results> points = isst.results(out());
    assertThat(points)
        .extracting(Results::labels)
        .containsExactly(Map.of("run.seed", "4"), Map.of("run.seed", "5"));
    for (Results point : points) {
      assertThat(point.isFinished()).isTrue();
      assertMatchesTheTables(point);
    }

    String other = folder.resolve("other").toString();
    assertThat(isst.reweightedResults(out(), other, "observe.beta=[0.5]"))
        .hasSize(2)
        .allSatisfy(point -> assertThat(point.betas()).containsExactly(0.5));
    assertThatThrownBy(() -> isst.results(other))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("is not the folder of a run");
  }
}
