package isst.external;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Chooses step sizes for forward differences. A forward difference gives the gradient half a step
 * away, so each step must be much smaller than the width of the well along its coordinate. This
 * class is thread-safe.
 */
final class DifferenceSteps {
  private static final int MAX_TRIES = 6;

  /**
   * A step, or the energy change that it causes, must be at least this many ulps to stand out from
   * rounding.
   */
  private static final double MIN_ULPS = 32;

  private final double[] start;
  private double @Nullable [] longest;
  private volatile boolean isUsed;

  /**
   * The floating-point precision of the user's function, inferred from its values. JAX and PyTorch
   * default to single precision.
   */
  private enum Precision {
    SINGLE(0x1p-23, 5e-4, 3e-3),
    DOUBLE(0x1p-52, 1e-7, 1e-4);

    final double ulp;

    /** The default step, as a fraction of max(1, |x|). */
    final double ofSize;

    /** The longest step, as a fraction of the distance over which the energy rises by 1. */
    final double ofWidth;

    Precision(double ulp, double ofSize, double ofWidth) {
      this.ulp = ulp;
      this.ofSize = ofSize;
      this.ofWidth = ofWidth;
    }

    static Precision of(double... energies) {
      return Arrays.stream(energies).allMatch(energy -> (float) energy == energy) ? SINGLE : DOUBLE;
    }

    double defaultStep(double x) {
      return ofSize * Math.max(1, Math.abs(x));
    }
  }

  /**
   * Creates steps that are calibrated at {@code start} on first use, so they do not depend on which
   * walker asks first.
   */
  DifferenceSteps(double[] start) {
    this.start = start;
  }

  /**
   * Returns the step for a coordinate whose value is x. The energy serves only to detect the
   * function's precision.
   */
  static double at(double x, double energy, double longest) {
    Precision precision = Precision.of(energy);
    return Math.max(
        Math.min(precision.defaultStep(x), longest), MIN_ULPS * precision.ulp * Math.abs(x));
  }

  /**
   * Returns the upper limit on each coordinate's step, which is infinite where the default step
   * needs no limit.
   */
  synchronized double[] longest(ToDoubleFunction<double[]> energy) {
    if (longest == null) {
      double middle = energy.applyAsDouble(start);
      double[] found = new double[start.length];
      Arrays.setAll(found, k -> longestAlong(k, energy, middle));
      longest = found;
      isUsed = true;
    }
    return longest;
  }

  /** Whether the function has been found to give no gradient. */
  boolean isUsed() {
    return isUsed;
  }

  /** Whether two energies lead to the same steps. */
  static boolean agree(double energy, double other) {
    return Precision.of(energy) == Precision.of(other);
  }

  /**
   * Searches for a step along coordinate k that is the target fraction of the well's width, judged
   * by the energy's second difference.
   */
  private double longestAlong(int k, ToDoubleFunction<double[]> energy, double middle) {
    Precision precision =
        Precision.of(middle, energyAt(k, Precision.SINGLE.defaultStep(start[k]) / 3, energy));
    double wanted =
        Math.max(
            precision.ofWidth * precision.ofWidth, MIN_ULPS * precision.ulp * Math.abs(middle));
    double usual = precision.defaultStep(start[k]);
    double step = usual;
    for (int i = 0; i < MAX_TRIES && step <= usual; i++) {
      double change = Math.abs(energyAt(k, step, energy) - 2 * middle + energyAt(k, -step, energy));
      if (!Double.isFinite(change)) {
        break;
      } else if (change > wanted / 10 && change < wanted * 10) {
        return step;
      }
      step *= Math.min(1e3, Math.sqrt(wanted / change));
    }
    // Set no limit: either the well is wide, or the start is at a wall or a discontinuity, where
    // its width cannot be measured.
    return Double.POSITIVE_INFINITY;
  }

  private double energyAt(int k, double move, ToDoubleFunction<double[]> energy) {
    double[] moved = start.clone();
    moved[k] += move;
    return energy.applyAsDouble(moved);
  }
}
