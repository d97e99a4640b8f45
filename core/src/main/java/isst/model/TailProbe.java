package isst.model;

import java.util.OptionalInt;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Looks far out along the coordinates for one on which exp(−U) cannot be normalised. A value of U
 * that is not finite counts as a wall, so that overflow raises no false alarm.
 */
public final class TailProbe {
  /** How a coordinate is probed. */
  public enum Axis {
    /** Known to be proper, and left alone. */
    PROPER(0, 0),
    /** So far out that any prior's width is small, yet squares do not overflow. */
    LINEAR(1e50, 1e100),
    /** U uses the coordinate's exponential, which must not overflow. */
    LOGARITHMIC(150, 300);

    private final double near;
    private final double far;

    Axis(double near, double far) {
      this.near = near;
      this.far = far;
    }
  }

  /** The density must fall faster than 1/x to a power just above one, to allow for rounding. */
  private static final double LEAST_POWER = 1 + 1e-6;

  private final ToDoubleFunction<double[]> untempered;
  private final Axis[] axes;

  /** A point with no symmetry. */
  private final double[] origin;

  /** Creates a probe of U, which may overwrite the position that it is given. */
  public TailProbe(ToDoubleFunction<double[]> untempered, int dimension, IntFunction<Axis> axis) {
    this.untempered = untempered;
    axes = IntStream.range(0, dimension).mapToObj(axis).toArray(Axis[]::new);
    Random random = new Random(1);
    origin =
        IntStream.range(0, dimension).mapToDouble(k -> 0.25 + random.nextDouble() / 2).toArray();
  }

  /** Returns an improper coordinate, trying at most {@code most} of them, evenly spread. */
  public OptionalInt improperCoordinate(int most) {
    int[] open = IntStream.range(0, axes.length).filter(k -> axes[k] != Axis.PROPER).toArray();
    int tried = Math.min(open.length, Math.max(2, most));
    for (int i = 0; i < tried; i++) {
      int k = open[(int) ((long) i * (open.length - 1) / Math.max(1, tried - 1))];
      if (isImproper(axes[k], k)) {
        return OptionalInt.of(k);
      }
    }
    // Where U holds only differences, as in a hierarchy with no top, all can move together.
    int[] linear = IntStream.of(open).filter(k -> axes[k] == Axis.LINEAR).toArray();
    return linear.length > 1 && isImproper(Axis.LINEAR, linear)
        ? OptionalInt.of(linear[0])
        : OptionalInt.empty();
  }

  private boolean isImproper(Axis axis, int... moved) {
    double needed = LEAST_POWER * StrictMath.log(axis.far / axis.near);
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
