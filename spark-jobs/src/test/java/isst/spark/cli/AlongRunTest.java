package isst.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Windows through the commands. The core's AlongTest holds their numbers against exact ones. */
class AlongRunTest {
  private static final String WELL =
      """
      system { type = expression, coordinates.x = 1, energy = "15 * (x^2 - 1)^2 + x" }
      observe.formulas { cube = "x^3", right = "x > 0" }
      tempering { beta = 1, along.x.range = [-1.2, 1.2] }
      run { walkers = 19, steps = 2000, warm-up = 3000 }
      observe.every = 10
      samples.every = 10
      """;

  @TempDir Path folder;

  private Path configuration(String text) throws IOException {
    return Files.writeString(folder.resolve("job.conf"), text);
  }

  private Results run(String name, String text) throws IOException {
    Cli.succeed("run", configuration(text), "--out", folder.resolve(name));
    return new Results(folder.resolve(name));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "dynamics.time-step = 0.005\ntempering { beta = [0.8, 1], along.energy { range = [-1, 16], windows = 6 } }"
      })
  void aSweepExtendsAndReweightsToTheBytesOfADirectRun(String more) throws IOException {
    String sweep = WELL + more + "\nsweep.tempering.along.x.windows = [8, 12]\n";
    Results direct = run("direct", sweep);
    Results extended = run("extended", sweep + "run.steps = 700");

    Cli.succeed("resume", extended.folder(), "--set", "run.steps=2000");
    Cli.succeed("reweight", direct.folder(), "--out", folder.resolve("again"));

    assertThat(direct.csvFiles()).containsKeys("windows.csv", "histogram-along.csv");
    assertThat(extended.csvFiles()).isEqualTo(direct.csvFiles());
    assertThat(new Results(folder.resolve("again")).csvFiles()).isEqualTo(direct.csvFiles());
  }

  @Test
  void aRunAlongAFormulaStopsAtItsPrecision() throws IOException {
    Results results =
        run(
            "until",
            WELL
                + """
                tempering.along { x = null, cube.range = [-1.5, 1.5] }
                run { steps = 1e7, warm-up = 30000, until { quantity = right, error = 0.01 } }
                """);

    // By quadrature.
    Results.Row right = results.average("right", "beta", 1);
    assertThat(right.number("error")).isLessThanOrEqualTo(0.01);
    assertThat(right.number("mean")).isCloseTo(0.12205, within(4 * right.number("error")));
    assertThat(results.table("diagnostics").get(0).number("steps")).isLessThan(1e6);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "tempering.along = x | tempering.along | as in along.m",
        "tempering.along.y.range = [0, 1] | tempering.along.y | energy",
        "tempering.along.cube {} | tempering.along.cube.range | required",
        "tempering.along.x.window = 5 | tempering.along.x.window | 'windows'",
        "tempering.along.x.windows = 2 | tempering.along.x.windows | fewer windows",
        "tempering.along.right.range = [0, 1] | tempering.along.right | no gradient",
        "tempering.along { energy {}, cube.range = [0, 1] } | tempering.along | one observable or two",
        "tempering.along { energy.windows = 200 } | tempering.along | the limit is 2500",
        "tempering.learning = recurrence | tempering.learning | tempering.along",
        "tempering.method = st | tempering.method | tempering.along",
        "run.warm-up = 0 | run.warm-up | windows need"
      })
  void aMistakeIsNamed(String line, String key, String reason) throws IOException {
    Cli result = Cli.run("check", configuration(WELL + line));

    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("job.conf", key, reason.replace("'", ""));
  }

  /** The independent answer is tempering in temperature alone, where that has samples. */
  @Test
  @Tag("slow")
  void theDipeptidesProfileAgreesWithTemperatureAloneAndHasItsBarrier() throws IOException {
    String dipeptide =
        """
        system {
          type = molecule, constraints = all-bonds, hydrogen-mass = 3, observables.phi.phi = 2
          topology = "%1$s/dipeptide.top", coordinates = "%1$s/dipeptide.gro"
        }
        dynamics.time-step = 0.004
        run { walkers = 16, steps = 4e5, warm-up = 2e5 }
        observe { temperature = 300, histograms.along = [{ of = phi, range = [-180, 180], bins = 36 }] }
        """
            .formatted(Cli.ROOT.resolve("conf/molecules"));

    List<Results.Row> windows =
        run("windows", dipeptide + "tempering { temperature = 300, along.phi {} }")
            .table("histogram-along");
    List<Results.Row> heat =
        run("heat", dipeptide + "tempering.temperature = [300, 700]").table("histogram-along");

    int compared = 0;
    for (int bin = 0; bin < windows.size(); bin++) {
      Results.Row ours = windows.get(bin);
      Results.Row theirs = heat.get(bin);
      assertThat(ours.number("free_energy_error")).isLessThan(0.5);
      if (theirs.number("error") < 0.15 * theirs.number("density")) {
        compared++;
        assertThat(ours.number("density"))
            .isCloseTo(
                theirs.number("density"),
                within(4 * Math.hypot(ours.number("error"), theirs.number("error"))));
      }
    }
    assertThat(compared).isGreaterThan(12);
  }
}
