package isst.spark.programs;

import static org.apache.commons.math3.special.Gamma.logGamma;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.spark.cli.Cli;
import isst.spark.cli.Results;
import isst.spark.programs.Outside.Measured;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Stan programs, against closed forms and the midpoint rule. Compiling is slow, so there are three.
 */
@Tag("needs-tools")
class StanTest {
  private static final String MIXTURE = Outside.example("stan/mixture.conf");
  private static final String SHORT = "run { steps = 2000, warm-up = 2000, search = 20000 }\n";

  @TempDir Path scratch;

  private static String program(String name) {
    return "system { type = stan, file = \"%s\" }\n".formatted(Outside.SCRIPTS.resolve(name));
  }

  private String data(String json) throws IOException {
    Files.writeString(scratch.resolve("given.json"), json);
    return "system.data = given.json\n";
  }

  private static double normal(double x, double mean, double deviation) {
    double z = (x - mean) / deviation;
    return Math.exp(-z * z / 2) / (deviation * Math.sqrt(2 * Math.PI));
  }

  private static void assertMean(Results found, String name, double exact, double largestError)
      throws IOException {
    Measured.of(found.average(name, "beta", 1), "mean")
        .assertAgrees(new Measured(exact, 0), largestError);
  }

  private static void assertEvidence(Results found, double exact) throws IOException {
    assertThat(found.manifest().get("warnings")).isEmpty();
    assertThat(found.table("thermodynamics")).hasSize(1);
    Measured.of(found.table("thermodynamics").get(0), "log_z")
        .assertAgrees(new Measured(exact, 0), 0.02);
  }

  @Test
  void twoModesHaveTheirWeights() throws IOException {
    double[] y = {-3.4, -2.7, -3.1, -2.2, -3.6, 2.1, 2.9, 3.3, 2.4, 3.8, 2.6, 3.0};
    double step = 0.1;
    double total = 0;
    double ascending = 0;
    for (double a = -6; a < 6; a += step) {
      for (double b = -6; b < 6; b += step) {
        for (double logSigma = -2; logSigma < 2; logSigma += step) {
          double sigma = Math.exp(logSigma);
          double mass = normal(a, 0, 5) * normal(b, 0, 5) * normal(logSigma, 0, 1);
          for (double each : y) {
            mass *= 0.4 * normal(each, a, sigma) + 0.6 * normal(each, b, sigma);
          }
          total += mass;
          ascending += a < b ? mass : 0;
        }
      }
    }
    Results found = Outside.run(scratch, MIXTURE + SHORT);
    assertEvidence(found, Math.log(total * step * step * step));
    assertThat(found.table("modes")).hasSize(2);
    Results.Row heavier = found.table("modes").get(0);
    new Measured(heavier.number("weight"), heavier.number("error"))
        .assertAgrees(new Measured(ascending / total, 0), 0.01);
  }

  /**
   * The evidence is the Dirichlet-multinomial probability of the counts. Under LKJ(η) in K
   * dimensions, a correlation has the variance 1 / (2η + K − 1).
   */
  @Test
  void aSimplexAndACholeskyFactorKeepTheirConstants() throws IOException {
    Results found =
        Outside.run(
            scratch,
            program("constrained.stan")
                + data("{\"alpha\": [2, 2, 2], \"counts\": [7, 2, 1]}")
                + SHORT);
    double ways = logGamma(11) - logGamma(8) - logGamma(3);
    assertEvidence(
        found, ways + logGamma(6) + logGamma(9) + logGamma(4) + logGamma(3) - logGamma(16));
    assertMean(found, "theta_0", 9.0 / 16, 0.003);
    assertMean(found, "theta_0_", 7.0 / 16, 0.003);
    assertMean(found, "energy_", 1.0 / 6, 0.005);
    assertMean(found, "next_69", 9.0 / 16, 0.01);
    // A generated quantity with no mean marks its own row, and has drawn no warning.
    assertThat(found.average("wild", "beta", 1).cells().get("sound")).isEqualTo("false");
    Results.Row draw = found.table("draws").get(0);
    assertThat(draw.number("L_0_1")).isZero();
    assertThat(draw.number("energy_")).isCloseTo(Math.pow(draw.number("L_1_0"), 2), within(1e-5));
  }

  /** The bound leaves the prior half its mass, and the rejection cuts the posterior off. */
  @Test
  void anOdeAgreesWithItsSolution() throws IOException {
    double[] y = {0.62, 0.35, 0.24};
    double step = 1e-4;
    double total = 0;
    double moment = 0;
    for (double rate = 0.4 + step / 2; rate < 8; rate += step) {
      double mass = step * normal(rate, 0, 1);
      for (int t = 1; t <= y.length; t++) {
        mass *= normal(y[t - 1], Math.exp(-rate * t), 0.1);
      }
      total += mass;
      moment += mass * rate;
    }
    Results found = Outside.run(scratch, program("decay.stan") + SHORT);
    assertEvidence(found, Math.log(total));
    assertMean(found, "rate", moment / total, 0.002);
  }

  @Test
  void generatedQuantitiesAreTheSameOnAnyCoresAndAfterAStop() throws IOException {
    String text = MIXTURE + "run { steps = 300, warm-up = 500, search = 20000 }";
    Path stopped = scratch.resolve("stopped");
    Path file = Outside.write(scratch, text);
    Cli.succeed("run", file, "--out", stopped, "--master=local[3]", "--set=run.steps=111");
    Cli.succeed("resume", stopped, "--master=local[2]", "--set=run.steps=300");
    assertThat(new Results(stopped).csvFiles()).isEqualTo(Outside.run(scratch, text).csvFiles());
  }

  private String refusal(String text) throws IOException {
    Cli cli = Cli.run("run", Outside.write(scratch, text + SHORT), "--out", scratch.resolve("out"));
    assertThat(cli.status()).as(cli.err()).isEqualTo(2);
    return cli.err();
  }

  @Test
  void aProgramThatDoesNotCompileGivesItsLine() throws IOException {
    Files.writeString(
        scratch.resolve("my model.stan"), "parameters { real x; }\nmodel { y ~ f(); }");
    assertThat(refusal("system { type = stan, file = \"my model.stan\" }\n"))
        .contains("system.file", "'my model.stan', line 2", "not in scope");
  }

  @Test
  void dataThatDoNotFitGiveTheirLine() throws IOException {
    assertThat(refusal(MIXTURE + data("{\"N\": 3, \"y\": [1, 2]}")))
        .contains("system.data", "variable name=y", "'mixture.stan', line 4");
    assertThat(refusal(MIXTURE + data("{\"N\": 3,"))).contains("system.data", "JSON");
  }

  @Test
  void aProgramThatRejectsEveryStartSaysWhy() throws IOException {
    assertThat(
            refusal(
                program("constrained.stan")
                    + data("{\"alpha\": [-2, 2, 2], \"counts\": [7, 2, 1]}")))
        .contains("rejects every start", "dirichlet_lpdf", "'constrained.stan', line 15");
  }
}
