package isst.model;

import java.util.OptionalInt;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Detects an improper prior, by testing whether exp(−U) decays fast enough far out along each
 * coordinate. A value of U that is not finite counts as a wall, so that overflow raises no false
 * alarm.
 */
public final class TailProbe {
  /** How a coordinate is probed. */
  public enum Axis {
    /** The coordinate's prior is known to be proper, so it is not probed. */
    PROPER(0, 0),
    /** Probed far beyond any prior's width, but not so far that squares overflow. */
    LINEAR(1e50, 1e100),
    /**
     * Probed at smaller values, because U uses the coordinate's exponential, which must not
     * overflow.
     */
    LOGARITHMIC(150, 300);

    private final double near;
    private final double far;

    Axis(double near, double far) {
      this.near = near;
      this.far = far;
    }
  }

  /**
   * A proper density must decay faster than x^−MIN_POWER. The excess over 1 allows for rounding.
   */
  private static final double MIN_POWER = 1 + 1e-6;

  private final ToDoubleFunction<double[]> untempered;
  private final Axis[] axes;

  /** The point from which probes start. It is random, so that it has no special symmetry. */
  private final double[] origin;

  /**
   * Creates a probe of the function {@code untempered}, which is allowed to overwrite its argument.
   */
  public TailProbe(ToDoubleFunction<double[]> untempered, int dimension, IntFunction<Axis> axis) {
    this.untempered = untempered;
    axes = IntStream.range(0, dimension).mapToObj(axis).toArray(Axis[]::new);
    Random random = new Random(1);
    origin =
        IntStream.range(0, dimension).mapToDouble(k -> 0.25 + random.nextDouble() / 2).toArray();
  }

  /**
   * Returns an improper coordinate, if one is found among about {@code limit} evenly spaced ones.
   */
  public OptionalInt improperCoordinate(int limit) {
    int[] open = IntStream.range(0, axes.length).filter(k -> axes[k] != Axis.PROPER).toArray();
    int tried = Math.min(open.length, Math.max(2, limit));
    for (int i = 0; i < tried; i++) {
      int k = open[(int) ((long) i * (open.length - 1) / Math.max(1, tried - 1))];
      if (isImproper(axes[k], k)) {
        return OptionalInt.of(k);
      }
    }
    // Also move the coordinates together: U may depend only on their differences, as in a
    // hierarchical model with no prior on the top level.
    int[] linear = IntStream.of(open).filter(k -> axes[k] == Axis.LINEAR).toArray();
    return linear.length > 1 && isImproper(Axis.LINEAR, linear)
        ? OptionalInt.of(linear[0])
        : OptionalInt.empty();
  }

  private boolean isImproper(Axis axis, int... moved) {
    double needed = MIN_POWER * StrictMath.log(axis.far / axis.near);
    for (int sign = -1; sign <= 1; sign += 2) {
      double near = at(sign * axis.near, moved);
      double growth = at(sign * axis.far, moved) - near;
      if (Double.isFinite(growth) && growth < needed) {
        return true;
      }
    }
    return false;
  }

  private double at(double value, int[] moved) {
    double[] position = origin.clone();
    for (int k : moved) {
      position[k] = value;
    }
    return untempered.applyAsDouble(position);
  }
}
