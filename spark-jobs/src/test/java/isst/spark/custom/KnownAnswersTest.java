package isst.spark.custom;

import static isst.spark.custom.Runs.assertAgrees;
import static isst.spark.custom.Runs.coldest;
import static isst.spark.custom.Runs.example;
import static isst.spark.custom.Runs.run;
import static isst.spark.custom.Runs.warnings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.spark.cli.Cli;
import isst.spark.cli.Results;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Formulas, against answers from quadrature, algebra and a separate Monte Carlo program. */
class KnownAnswersTest {
  @TempDir Path folder;

  private static double wellIntegral(double beta, double from) {
    return DoubleStream.iterate(from + 5e-4, x -> x < 4, x -> x + 1e-3)
        .map(x -> Math.exp(-beta * (Math.pow(x * x - 1, 2) + 0.02 * x)))
        .sum();
  }

  @Test
  void doubleWellHasThePopulationsOfQuadrature() throws IOException {
    Results results = run(folder, example("double-well", ""));
    assertThat(warnings(results)).isEmpty();
    for (double beta : new double[] {1, 3, 10, 30}) {
      double right = wellIntegral(beta, 0) / wellIntegral(beta, -4);
      assertAgrees(results.average("right", "beta", beta), "mean", right, 0.01);
    }
    assertAgrees(
        coldest(results), "log_z", Math.log(wellIntegral(30, -4) / wellIntegral(1, -4)), 0.02);
  }

  @ParameterizedTest
  @ValueSource(strings = {"method = none, beta = 30", "beta = [15, 30]"})
  void onlyARunThatIsStuckWarns(String tempering) throws IOException {
    Results results =
        run(
            folder,
            """
            system { type = expression, coordinates.x = 1 }
            tempering { %s }
            dynamics.time-step = 0.1
            run.steps = 20000
            observe.beta = 30
            sweep { "system.energy" = ["(x^2 - 1)^2 + 0.02 * x", "x^2", "x^4", "1e9 + x^2"] }
            """
                .formatted(tempering));
    assertThat(results.average("x", "beta", 30).number("mean")).isGreaterThan(0.9);
    assertThat(warnings(results))
        .singleElement()
        .asString()
        .contains("0.02 * x", "stuck behind a barrier");
  }

  @Test
  void evidenceOfAGaussianModelOnEachLadder() throws IOException {
    String sweep =
        """
        dynamics.time-step = 0.1
        run.steps = 50000
        observe.beta = [0, 1]
        sweep.tempering.ladder = [geometric, linear, gauss-legendre, auto]
        """;
    Results results = run(folder, Manual.blocks("models/potentials", "hocon").get(1) + sweep);
    assertThat(warnings(results)).isEmpty();
    assertThat(results.table("thermodynamics"))
        .filteredOn(row -> row.number("beta") == 1)
        .hasSize(4)
        .allSatisfy(row -> assertAgrees(row, "log_z", -10 * Math.log(4 * Math.PI) - 5, 0.05));
  }

  /** The answers are from quadrature over sigma, with the coefficients integrated out. */
  @Test
  void theManualsRegression() throws IOException {
    String example = Manual.blocks("models/bayesian", "hocon").get(0);
    assertThat(Cli.ROOT.resolve("conf/trees.conf")).content().endsWith(example);
    Results results =
        run(folder, example, "--set", "system.data=" + Cli.ROOT.resolve("conf/trees.csv"));
    assertThat(warnings(results)).isEmpty();
    assertAgrees(
        results.table("thermodynamics").stream()
            .filter(row -> row.number("beta") == 1)
            .findFirst()
            .orElseThrow(),
        "log_z",
        -68.30690,
        0.002);
    assertAgrees(results.average("sigma", "beta", 1), "mean", 1.42476, 0.002);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e6})
  void evidenceOfTwoModes(double offset) throws IOException {
    Results results =
        run(
            folder,
            """
            system {
              type = expression
              coordinates.x = 3
              definitions { "mode(at)" = "-(x - at)^2 / 0.18 - log(0.18 * pi) / 2" }
              energy = "%s - logaddexp(log(0.3) + mode(3), log(0.7) + mode(-3))"
              untempered = "x^2 / 50"
              observables.right = "x > 0"
            }
            tempering.beta = [0, 1]
            dynamics.time-step = 0.1
            run.steps = 50000
            """
                .formatted(offset));
    assertThat(warnings(results)).isEmpty();
    double variance = 25 + 0.09;
    double evidence = -Math.log(2 * Math.PI * variance) / 2 - 4.5 / variance;
    assertAgrees(coldest(results), "log_z", evidence - offset, 0.05);
    assertAgrees(results.average("right", "beta", 1), "mean", 0.3, 0.02);
    assertThat(results.folder().resolve("report.html")).isNotEmptyFile();
  }

  @Test
  void curieWeissAsAFormulaMatchesTheBuiltInModel() throws IOException {
    String rest =
        "\ntempering.beta = [1, 3], dynamics.time-step = 0.1, run.steps = 30000, observe.beta = [2, 3]";
    Results builtIn = run(folder, "system { type = curie-weiss, spins = 10 }, run.seed = 2" + rest);
    Results formula =
        run(
            folder,
            """
            system {
              type = expression
              coordinates.t { length = 10, uniform = [-3.14, 3.14], periodic = true }
              observables { m = "sum(i, 0, 9, cos(t[i])) / 10", m_squared = "m^2" }
              energy = "-10 * m^2 / 2"
            }"""
                + rest);
    assertThat(warnings(formula)).isEmpty();
    for (String name : List.of("energy", "m", "m_squared")) {
      for (double beta : new double[] {2, 3}) {
        Results.Row one = builtIn.average(name, "beta", beta);
        Results.Row other = formula.average(name, "beta", beta);
        double error = Math.hypot(one.number("error"), other.number("error"));
        assertThat(error).isLessThan(0.03);
        assertThat(other.number("mean")).isCloseTo(one.number("mean"), within(4 * error));
      }
    }
  }

  @Test
  void mullerBrown() throws IOException {
    Results results = run(folder, example("muller-brown", "run.steps = 150000"));
    assertThat(warnings(results)).isEmpty();
    assertAgrees(coldest(results), "log_z", 22.96583, 0.05);
    assertAgrees(results.average("lower", "beta", 0.1), "mean", 0.02571, 0.002);
  }

  @Test
  void mixtureEvidence() throws IOException {
    Results results = run(folder, example("mixture-evidence", "run.steps = 50000"));
    assertThat(warnings(results)).isEmpty();
    assertAgrees(coldest(results), "log_z", -25.22467, 0.05);
    assertAgrees(results.average("ordered", "beta", 1), "mean", 0.68009, 0.02);
  }

  @Test
  void clusterMeltsWhereMonteCarloSays() throws IOException {
    Results results = run(folder, example("lennard-jones-13", "run.steps = 100000"));
    Results.Row peak =
        Collections.max(
            results.table("thermodynamics"),
            Comparator.comparingDouble(row -> row.number("heat_capacity")));
    assertThat(peak.number("temperature")).isBetween(0.275, 0.295);
    assertAgrees(results.average("energy", "beta", 1 / 0.28), "mean", -35.82, 0.2);
    assertAgrees(coldest(results), "heat_capacity", 22.42, 0.4);
  }

  /** No fit can follow the cluster's rotation. One that stayed in use gave 64 ± 6. */
  @Test
  @Tag("slow")
  void metropolisMeltsTheClusterWithoutAFit() throws IOException {
    String settings =
        "dynamics.integrator = metropolis, run.steps = 50000, observe { every = 1, temperature = [0.27] }";
    Results results = run(folder, example("lennard-jones-13", settings));
    assertThat(warnings(results)).noneMatch(warning -> warning.contains("new-well"));
    assertAgrees(coldest(results), "heat_capacity", 89.5, 5);
  }
}
