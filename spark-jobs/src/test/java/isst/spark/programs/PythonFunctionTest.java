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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Models of type python, against closed forms. */
@Tag("needs-tools")
class PythonFunctionTest {
  private static final String SYSTEM =
      """
      system { type = python, file = model.py, coordinates { z = 1, a = 2 } }
      tempering.beta = [1, 4]
      observe.beta = [1, 4]
      run { walkers = 9, steps = 2000 }
      """;

  @TempDir Path scratch;

  private void define(String body) throws IOException {
    Files.writeString(
        scratch.resolve("model.py"), "import numpy as np\ndef energy(x):\n  " + body + "\n");
  }

  /**
   * Two springs, whose centres tell the columns apart. Z goes as 1/β. A call holds at most the 9
   * walkers and their differences.
   */
  @ParameterizedTest
  @ValueSource(strings = {"", ", d"})
  void springsAreRightWithAndWithoutAGradient(String gradient) throws IOException {
    define(
        "assert len(x) <= 9 * (1 + 2); d = x - [5, -3]; return (d * d).sum(axis=1) / 2" + gradient);
    Results found = Outside.run(scratch, SYSTEM);
    assertThat(found.manifest().get("warnings")).isEmpty();
    Measured.of(found.average("z", "beta", 4), "mean").assertAgrees(new Measured(5, 0), 0.03);
    Measured.of(found.average("a", "beta", 4), "mean").assertAgrees(new Measured(-3, 0), 0.03);
    Measured.of(found.table("thermodynamics").get(1), "log_z")
        .assertAgrees(new Measured(-Math.log(4), 0), 0.03);
  }

  /**
   * BAOAB needs a true gradient. Here the usual difference step is a tenth of the well's width, or
   * is lost in rounding. By equipartition the spring holds 1/2β.
   */
  @ParameterizedTest
  @CsvSource({
    "float32, 0, 1, 50",
    "float32, 300, 1, 0",
    "float64, 0, 1e-6, 0",
    "float64, 2e6, 1, 0"
  })
  void differencesSuitTheWidthAndThePrecision(
      String type, double centre, double width, double floor) throws IOException {
    define(
        "f = np.%s; return ((f(x[:, 0]) - f(%s)) / f(%s))**2 / f(2) + f(%s)"
            .formatted(type, centre, width, floor));
    Results found =
        Outside.run(
            scratch,
            """
    system { type = python, file = model.py, coordinates.x { start = %s, mass = %s } }
    tempering.beta = [1, 4]
    observe.beta = [4]
    dynamics.time-step = 0.3
    run { walkers = 16, steps = 10000 }
    """
                .formatted(centre, 1 / (width * width)));
    assertThat(found.manifest().get("warnings")).isEmpty();
    Measured.of(found.average("x", "beta", 4), "mean")
        .assertAgrees(new Measured(centre, 0), width / 200);
    Measured.of(found.average("energy", "beta", 4), "mean")
        .assertAgrees(new Measured(floor + 0.125, 0), 0.005);
  }

  /**
   * The function raises in the tail, and ends its process where the prior is zero. The posterior is
   * half a normal density, and Z is 1/√5.
   */
  @Test
  void aFunctionNeedNotWorkInThePriorsTail() throws IOException {
    define(
        "import os; (x > 77).any() and os._exit(7); assert (x < 14).all(); return -x[:, 0]**2 / 2");
    Results found =
        Outside.run(
            scratch,
            """
            system {
              type = python, file = model.py, returns = log-likelihood
              coordinates.a { prior = "normal(0, 2)", lower = 0 }
            }
            observe.beta = [1]
            run.steps = 1000
            """);
    assertThat(found.manifest().get("warnings")).isEmpty();
    assertThat(found.manifest().get("notes").toString()).contains("failed-in-tail");
    Measured.of(found.table("thermodynamics").get(0), "log_z")
        .assertAgrees(new Measured(-Math.log(5) / 2, 0), 0.01);
  }

  @Test
  void aSingleRowMayLoseItsAxis() throws IOException {
    define("return ((x * x).sum(axis=1) / 2).squeeze(), x.squeeze()");
    Measured.of(Outside.run(scratch, SYSTEM).average("z", "beta", 4), "mean")
        .assertAgrees(new Measured(0, 0), 0.03);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          return 1 / 0                   | 2 | ZeroDivisionError
          return x.sum()                 | 2 | returned values of shape ()
          return np.log(-1 - x[:, 0]**2) | 2 | returned NaN at z = 1, a = 2
          return ['a'] * len(x)          | 2 | not real numbers
          return x[:, 0]**2 + (x**2).sum() | 2 | for it among others
          return 1e4 * x[:, 0]**2 + x[:, 1]**2 + np.tanh(x[:, 1]).sum() / 100 | 2 | for it among others
          return ((x - x.mean(axis=0))**2).sum(axis=1) | 2 | for it among others
          energy.n = getattr(energy, 'n', 0) + 1; return x[:, 0]**2 + energy.n | 2 | for the same point
          return )                       | 1 | SyntaxError
          import os; os._exit(7)         | 1 | has ended with status 7
          """)
  void aFaultyFunctionIsNamed(String body, int status, String message) throws IOException {
    define(body);
    Cli result = Cli.run("run", Outside.write(scratch, SYSTEM), "--out", scratch.resolve("out"));
    assertThat(result.err()).contains("model.py", message).doesNotContain("\tat ");
    assertThat(result.status()).isEqualTo(status);
  }
}
