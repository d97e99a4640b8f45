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
  void aWarmUpGoesOnToTheBytesOfADirectRun() throws IOException {
    Path run = copy("format-3-warm-up");
    assertThat(Cli.succeed("resume", run).err()).doesNotContain("note:");

    Path file =
        Files.copy(
            StoredRunTest.RUNS.resolve("format-3-warm-up.conf"), scratch.resolve("direct.conf"));
    assertThat(Folders.tables(run)).isEqualTo(Folders.tables(Examples.undisturbed(file)));
  }

  @Test
  void windowsOpenWholeAndGoOnToTheRightAnswer() throws IOException {
    Path run = copy("format-3-windows");
    Path stored = StoredRunTest.RUNS.resolve("format-3-windows");
    for (Path table : Folders.find(run, ".*csv")) {
      Files.delete(table);
    }
    Cli.succeed("resume", run);
    assertThat(Folders.tablesAsIn(stored, run)).isEqualTo(new Results(stored).csvFiles());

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
