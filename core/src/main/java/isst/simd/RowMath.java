package isst.simd;

import static isst.simd.Lanes.DOUBLES;
import static isst.simd.Lanes.F64;
import static isst.simd.Lanes.HALF;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/** Hand-written kernels that compiled formulas call, besides their generated ones. */
public final class RowMath {
  private RowMath() {}

  /** Sets the first rows of an array to one value. */
  public static void fill(double[] out, int rows, double value) {
    DoubleVector values = broadcast(DOUBLES, value);
    for (int i = 0; i < rows * Lanes.COUNT; i += HALF) {
      F64.cast(values).intoArray(out, i);
    }
  }

  /**
   * Sums rows in order into row {@code outRow} of {@code out}. Term i, from {@code from} up to
   * {@code to}, is row {@code rows[i]} of {@code memory[arrays[i]]}.
   */
  public static void sum(
      double[][] memory, int[] arrays, int[] rows, int from, int to, double[] out, int outRow) {
    // Adding to −0 leaves every first term as it is, as in a short sum's chain of additions.
    DoubleVector low = broadcast(DOUBLES, -0.0);
    DoubleVector high = low;
    for (int i = from; i < to; i++) {
      double[] array = memory[arrays[i]];
      low = F64.cast(low).add(fromArray(DOUBLES, array, rows[i] * Lanes.COUNT));
      high = F64.cast(high).add(fromArray(DOUBLES, array, rows[i] * Lanes.COUNT + HALF));
    }
    F64.cast(low).intoArray(out, outRow * Lanes.COUNT);
    F64.cast(high).intoArray(out, outRow * Lanes.COUNT + HALF);
  }

  /** Copies a range of an array, and shifts each value by whole periods into [low, high). */
  public static void wrap(double[] in, double[] out, int from, int to, double low, double high) {
    double period = high - low;
    double middle = low + period / 2;
    double last = Math.nextDown(high);
    double frequency = 1 / period;
    for (int i = from; i < to; i += HALF) {
      DoubleVector x = F64.cast(fromArray(DOUBLES, in, i));
      DoubleVector turns = x.sub(middle).fma(frequency, VectorMath.ROUNDER).sub(VectorMath.ROUNDER);
      DoubleVector y = turns.fma(broadcast(DOUBLES, -period), x);
      // Rounding can leave a value just outside either end. The ends are the same point of the
      // circle, so use the low end for both.
      DoubleVector start = broadcast(DOUBLES, low);
      y.blend(start, y.lt(start))
          .blend(start, F64.cast(broadcast(DOUBLES, last)).lt(y))
          .intoArray(out, i);
    }
  }
}
