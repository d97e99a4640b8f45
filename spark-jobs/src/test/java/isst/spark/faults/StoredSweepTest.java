package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.spark.cli.Cli;
import isst.spark.cli.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.math3.analysis.integration.SimpsonIntegrator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Sweeps that release b84d35a stored with both samplers: with windows, and in mid warm-up. */
class StoredSweepTest {
  @TempDir Path scratch;

  private Path copy(String name) throws IOException {
    return Folders.copy(StoredRunTest.RUNS.resolve(name), scratch.resolve(name));
  }

  /** Its three points stopped within refining, quenching and ranging. */
  @Test
  void aWarmUpGoesOnToTheResultsOfADirectRun() throws IOException {
    Path run = copy("format-3-warm-up");
    String longer = "run.steps=100000";
    assertThat(Cli.succeed("resume", run, "--set", longer).err()).doesNotContain("note:");

    Path file =
        Files.copy(
            StoredRunTest.RUNS.resolve("format-3-warm-up.conf"), scratch.resolve("direct.conf"));
    Releases.assertAgreeWithinErrors(run, Examples.undisturbed(file, "--set", longer), 8);
  }

  @Test
  void windowsOpenWholeAndGoOnToTheRightAnswer() throws IOException {
    Path run = copy("format-3-windows");
    Path stored = StoredRunTest.RUNS.resolve("format-3-windows");
    for (Path table : Folders.find(run, ".*csv")) {
      Files.delete(table);
    }
    Cli.succeed("resume", run);
    Releases.assertHasTheTablesOf(stored, run);

    Cli.succeed("resume", run, "--set", "run.steps=200000");
    double exact = Math.log(integral(8) / integral(0.7));
    assertThat(new Results(run).table("thermodynamics"))
        .filteredOn(row -> row.number("beta") == 8)
        .hasSize(2)
        .allSatisfy(
            row -> {
              assertThat(row.number("log_z_error")).isLessThan(0.02);
              assertThat(row.number("log_z"))
                  .isCloseTo(exact, within(4 * row.number("log_z_error")));
            });
  }

  /** Z by Simpson's rule. */
  private static double integral(double beta) {
    return new SimpsonIntegrator()
        .integrate(1_000_000, x -> Math.exp(-beta * ((x * x - 1) * (x * x - 1) + 0.02 * x)), -4, 4);
  }
}
