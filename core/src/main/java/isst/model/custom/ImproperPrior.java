package isst.model.custom;

import isst.model.TailProbe;
import isst.model.TailProbe.Axis;
import java.util.Arrays;
import java.util.OptionalInt;

/** Looks for a coordinate along which a potential's prior, exp(−U), cannot be normalised. */
final class ImproperPrior {
  /** The maximum number of coordinates to probe. Each takes four evaluations. */
  private static final int MAX_PROBED = 64;

  /**
   * The number of lanes to pass to a LanePotential: a multiple of any processor's vector length.
   */
  private static final int LANES = 32;

  /**
   * A test value for finding the periodic coordinates, which {@code wrap} changes. It lies outside
   * any likely range, but is small enough for a wrap that subtracts one period at a time.
   */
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
          .improperCoordinate(MAX_PROBED);
    } catch (RuntimeException | AssertionError | LinkageError unusable) {
      // The class may reject extreme positions, or need the vector module, which a Spark driver can
      // lack.
      return OptionalInt.empty();
    }
  }

  /** Returns U at one position, whichever of its two methods a potential has for that. */
  static double untempered(Potential potential, double[] position) {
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
