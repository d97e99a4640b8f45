package isst.model.custom;

import isst.model.TailProbe;
import isst.model.TailProbe.Axis;
import java.util.Arrays;
import java.util.OptionalInt;

/** Looks for a coordinate of a potential along which exp(−U) cannot be normalised. */
final class ImproperPrior {
  /** The most coordinates to probe, at four evaluations each. */
  private static final int MOST_PROBED = 64;

  /** A whole number of vectors on any processor. */
  private static final int LANES = 32;

  /** Outside any period, yet near enough for a wrap that subtracts one period at a time. */
  private static final double UNWRAPPED = 12_345.678;

  private ImproperPrior() {}

  static OptionalInt coordinateOf(Potential potential) {
    try {
      double[] wrapped = new double[potential.dimension()];
      Arrays.fill(wrapped, UNWRAPPED);
      potential.wrap(wrapped);
      return new TailProbe(
              position -> untempered(potential, position),
              wrapped.length,
              k -> wrapped[k] == UNWRAPPED ? Axis.LINEAR : Axis.PROPER)
          .improperCoordinate(MOST_PROBED);
    } catch (RuntimeException | AssertionError | LinkageError unusable) {
      // The class may refuse such positions, or need the vector module, which a driver can lack.
      return OptionalInt.empty();
    }
  }

  private static double untempered(Potential potential, double[] position) {
    if (!PotentialEvaluator.hasUntemperedLanes(potential)) {
      return potential.untempered(position, new double[position.length]);
    }
    double[] positions = new double[position.length * LANES];
    Arrays.setAll(positions, i -> position[i / LANES]);
    double[] energies = new double[LANES];
    ((LanePotential) potential)
        .untemperedEnergies(LANES, positions, energies, new double[positions.length]);
    return energies[0];
  }
}
