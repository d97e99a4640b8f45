package isst.spark.programs;

import static org.assertj.core.api.Assertions.assertThat;

import isst.spark.cli.Cli;
import isst.spark.cli.Results;
import isst.spark.programs.Outside.Measured;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Python functions that return a whole log density, against closed forms. */
@Tag("needs-tools")
class LogDensityTest {
  @TempDir Path scratch;

  private String model(String coordinates, String body) throws IOException {
    Files.writeString(scratch.resolve("model.py"), "import numpy as np\ndef f(x):\n  " + body);
    return """
        system { type = python, file = model.py, function = f, returns = log-density }
        system.coordinates { %s }
        run.steps = 2000
        """
        .formatted(coordinates);
  }

  private static void assertIntegral(Results found, double exact) throws IOException {
    assertThat(found.manifest().get("warnings")).isEmpty();
    Measured.of(found.table("thermodynamics").get(0), "log_z")
        .assertAgrees(new Measured(Math.log(exact), 0), 0.03);
  }

  @Test
  void aDensityMayBeFarAwayOrNarrow() throws IOException {
    Results found =
        Outside.run(
            scratch,
            model(
                "x.length = 2",
                "s = np.array([1, 1e-4]); z = (x - [1e4, 3]) / s; return -(z * z).sum(axis=1) / 2, -z / s"));
    assertIntegral(found, 2 * Math.PI * 1e-4);
    Measured.of(found.average("x_0", "beta", 1), "mean").assertAgrees(new Measured(1e4, 0), 0.03);
  }

  /** The integrals are Γ(3), 9 and 2π. */
  @Test
  void boundsAndPeriodsAreRangesOfIntegration() throws IOException {
    Results found =
        Outside.run(
            scratch,
            model(
                "a.lower = 0, b { lower = 0, upper = 3 }, c.periodic = true",
                "a, b, c = x.T; return 2 * np.log(a * b) - a + np.log(1 + np.cos(c) / 2)"));
    assertIntegral(found, 2 * 9 * 2 * Math.PI);
    Measured.of(found.average("b", "beta", 1), "mean").assertAgrees(new Measured(2.25, 0), 0.01);
  }

  /** NaN below zero leaves the integral of x exp(−x), which is 1. */
  @Test
  void anErrorIsADensityOfZeroAndIsCounted() throws IOException {
    Results found = Outside.run(scratch, model("x {}", "return np.log(x) - x, 1 / x - 1"));
    assertIntegral(found, 1);
    assertThat(found.manifest().get("notes").toString()).contains("density-failed");
  }

  private String refusal(String text) throws IOException {
    Cli cli = Cli.run("run", Outside.write(scratch, text), "--out", scratch.resolve("out"));
    assertThat(cli.status()).as(cli.err()).isEqualTo(2);
    return cli.err();
  }

  @Test
  void aFunctionThatNeverWorksAWrongGradientAndAPriorAreRefused() throws IOException {
    assertThat(refusal(model("x {}", "return y"))).contains("NameError");
    assertThat(refusal(model("x = 1", "return -x * x, x"))).contains("derivative");
    assertThat(refusal(model("x.prior = \"normal(0, 1)\"", "return -x * x")))
        .contains("system.coordinates.x.prior", "log-likelihood");
  }
}
