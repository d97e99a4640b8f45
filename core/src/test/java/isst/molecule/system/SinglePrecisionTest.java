package isst.molecule.system;

import static isst.molecule.system.MoleculeSettings.RigidBonds.NONE;
import static org.assertj.core.api.Assertions.assertThat;

import isst.model.Batch;
import isst.model.Model;
import isst.model.Model.Measurement;
import isst.molecule.Topology;
import isst.molecule.format.MoleculeFiles;
import isst.molecule.system.MoleculeSettings.Solvent;
import isst.simd.Lanes;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Measures the table of errors in docs/force-field.md, on copies of Alanine-12 in a grid. */
class SinglePrecisionTest {
  private static final int WALKERS = 4;

  @ParameterizedTest
  @CsvSource({
    "1, 0, VACUUM, 2, 0.002, 0.02",
    "1, 0, OBC2, Infinity, 0.002, 0.02",
    "5, 2.5, VACUUM, Infinity, 0.005, 0.02",
    "37, 2.5, VACUUM, Infinity, 0.05, 0.05",
    "2, 100, VACUUM, Infinity, 0.02, 0.5"
  })
  void errorsAreFarBelowThermal(
      int copies, double gap, Solvent solvent, double cutoff, double energyBound, double forceBound)
      throws IOException {
    Batch warm = new Trajectory(Systems.helix().model(NONE), 0.0005, 20, 0).run(500).batch;
    Model model =
        new Systems(topology(copies), grid(Systems.lane(warm.position, 0), copies, gap))
            .model(NONE, solvent, cutoff);
    Batch batch = new Batch(model.dimension());
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      Lanes.set(batch.position, lane, grid(Systems.lane(warm.position, lane), copies, gap));
    }
    model.newEvaluator().evaluate(batch);
    double energyError = 0;
    double forceError = 0;
    for (int lane = 0; lane < WALKERS; lane++) {
      Measurement exact = model.measure(Systems.lane(batch.position, lane));
      double[] gradient = Systems.lane(batch.gradient, lane);
      energyError = Math.max(energyError, Math.abs(batch.energy[lane] - exact.total()));
      for (int k = 0; k < gradient.length; k++) {
        forceError = Math.max(forceError, Math.abs(gradient[k] - exact.gradient()[k]));
      }
    }
    System.out.printf(
        "%d copies, %s nm apart, %s: V %.1g, force %.1g%n",
        copies, gap, solvent, energyError, forceError);
    assertThat(energyError).isLessThan(energyBound);
    assertThat(forceError).isLessThan(forceBound);
  }

  private static Topology topology(int copies) throws IOException {
    Path file = Systems.REFERENCE.resolve("ala12/ala12.top");
    byte[] text =
        Files.readString(file)
            .strip()
            .replaceFirst("1$", Integer.toString(copies))
            .getBytes(StandardCharsets.UTF_8);
    return MoleculeFiles.readTopology(file, List.of(), unused -> Optional.of(text));
  }

  private static double[] grid(double[] one, int copies, double gap) {
    double[] all = new double[copies * one.length];
    // Copy c is in the cell whose coordinates are its digits in base 4.
    Arrays.setAll(all, k -> one[k % one.length] + gap * (((k / one.length) >> (2 * (k % 3))) & 3));
    return all;
  }
}
