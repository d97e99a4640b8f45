package isst.molecule.system;

import static isst.molecule.system.MoleculeSettings.RigidBonds.NONE;
import static org.assertj.core.api.Assertions.assertThat;

import isst.model.Batch;
import isst.model.Evaluator;
import isst.model.Model;
import isst.model.Model.Measurement;
import isst.molecule.Topology;
import isst.molecule.format.WholeSystems;
import isst.molecule.system.MoleculeSettings.Solvent;
import isst.molecule.system.MoleculeSettings.Vectorise;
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

/**
 * Measures the table of errors in docs/models/force-field.md, on copies of Alanine-12 in a grid.
 */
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
    Systems system = new Systems(topology(copies), grid(warm.positionOf(0), copies, gap));
    Model model = system.model(NONE, solvent, cutoff);
    Batch batch = new Batch(model);
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      Lanes.set(batch.position, lane, grid(warm.positionOf(lane), copies, gap));
    }
    model.newEvaluator().evaluate(batch);
    Model single = system.across(Vectorise.ATOMS).model(NONE, solvent, cutoff);
    Evaluator acrossAtoms = single.newEvaluator();
    Batch alone = new Batch(single);
    Errors ofWalkers = new Errors(0, 0);
    Errors ofAtoms = ofWalkers;
    for (int lane = 0; lane < WALKERS; lane++) {
      Measurement exact = model.measure(batch.positionOf(lane));
      alone.fill(batch.positionOf(lane));
      acrossAtoms.evaluate(alone);
      ofWalkers = ofWalkers.with(exact, batch, lane);
      ofAtoms = ofAtoms.with(exact, alone, 0);
    }
    System.out.printf(
        "%d copies, %s nm apart, %s: walkers %s; atoms %s%n",
        copies, gap, solvent, ofWalkers, ofAtoms);
    for (Errors errors : List.of(ofWalkers, ofAtoms)) {
      assertThat(errors.energy).isLessThan(energyBound);
      assertThat(errors.force).isLessThan(forceBound);
    }
  }

  /** The largest errors so far. */
  private record Errors(double energy, double force) {
    Errors with(Measurement exact, Batch batch, int lane) {
      double[] gradient = batch.of(batch.gradient, lane);
      double largest = force;
      for (int k = 0; k < gradient.length; k++) {
        largest = Math.max(largest, Math.abs(gradient[k] - exact.gradient()[k]));
      }
      return new Errors(Math.max(energy, Math.abs(batch.energy[lane] - exact.total())), largest);
    }

    @Override
    public String toString() {
      return "V %.1g, force %.1g".formatted(energy, force);
    }
  }

  private static Topology topology(int copies) throws IOException {
    Path file = Systems.REFERENCE.resolve("ala12/ala12.top");
    byte[] text =
        Files.readString(file)
            .strip()
            .replaceFirst("1$", Integer.toString(copies))
            .getBytes(StandardCharsets.UTF_8);
    return WholeSystems.readTopology(file, List.of(), unused -> Optional.of(text));
  }

  private static double[] grid(double[] one, int copies, double gap) {
    double[] all = new double[copies * one.length];
    // Copy c is in the cell whose coordinates are its digits in base 4.
    Arrays.setAll(all, k -> one[k % one.length] + gap * (((k / one.length) >> (2 * (k % 3))) & 3));
    return all;
  }
}
