package isst.simd;

import static isst.simd.Lanes.DOUBLES;
import static isst.simd.Lanes.HALF;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;

/**
 * Arithmetic between scattered rows of one lane array. The rows are given by {@link #offsets}, and
 * each kernel sets {@code out[i]} from {@code a[i]} and {@code b[i]} for every {@code i}.
 */
public final class RowMath {
  private RowMath() {}

  /** Returns where each of the rows' vectors starts: two for a row, and negative if it is. */
  public static int[] offsets(int[] rows) {
    int[] offsets = new int[2 * rows.length];
    Arrays.setAll(offsets, i -> (2 * rows[i / 2] + i % 2) * HALF);
    return offsets;
  }

  /** Copies scattered rows to the start of another array. */
  public static void gather(double[] memory, int[] in, double[] packed) {
    for (int i = 0; i < in.length; i++) {
      fromArray(DOUBLES, memory, in[i]).intoArray(packed, i * HALF);
    }
  }

  /** Undoes {@link #gather}, and skips negative rows. */
  public static void scatter(double[] packed, double[] memory, int[] out) {
    for (int i = 0; i < out.length; i++) {
      if (out[i] >= 0) {
        fromArray(DOUBLES, packed, i * HALF).intoArray(memory, out[i]);
      }
    }
  }

  /** Adds part of a list of rows, in order, into one. It takes rows' numbers, not offsets. */
  public static void sum(double[] memory, int[] terms, int from, int to, int out) {
    DoubleVector low = zero(DOUBLES);
    DoubleVector high = zero(DOUBLES);
    for (int i = from; i < to; i++) {
      low = low.add(fromArray(DOUBLES, memory, terms[i] * Lanes.COUNT));
      high = high.add(fromArray(DOUBLES, memory, terms[i] * Lanes.COUNT + HALF));
    }
    low.intoArray(memory, out * Lanes.COUNT);
    high.intoArray(memory, out * Lanes.COUNT + HALF);
  }

  /** a + b. */
  public static void add(double[] memory, int[] a, int[] b, int[] out) {
    for (int i = 0; i < out.length; i++) {
      DoubleVector x = fromArray(DOUBLES, memory, a[i]);
      DoubleVector y = fromArray(DOUBLES, memory, b[i]);
      x.add(y).intoArray(memory, out[i]);
    }
  }

  /** a − b. */
  public static void subtract(double[] memory, int[] a, int[] b, int[] out) {
    for (int i = 0; i < out.length; i++) {
      DoubleVector x = fromArray(DOUBLES, memory, a[i]);
      DoubleVector y = fromArray(DOUBLES, memory, b[i]);
      x.sub(y).intoArray(memory, out[i]);
    }
  }

  /** a × b. */
  public static void multiply(double[] memory, int[] a, int[] b, int[] out) {
    for (int i = 0; i < out.length; i++) {
      DoubleVector x = fromArray(DOUBLES, memory, a[i]);
      DoubleVector y = fromArray(DOUBLES, memory, b[i]);
      x.mul(y).intoArray(memory, out[i]);
    }
  }

  /** a / b. */
  public static void divide(double[] memory, int[] a, int[] b, int[] out) {
    for (int i = 0; i < out.length; i++) {
      DoubleVector x = fromArray(DOUBLES, memory, a[i]);
      DoubleVector y = fromArray(DOUBLES, memory, b[i]);
      x.div(y).intoArray(memory, out[i]);
    }
  }

  /** a × b, but zero if either is, even if the other is not finite. */
  public static void multiplyOrZero(double[] memory, int[] a, int[] b, int[] out) {
    for (int i = 0; i < out.length; i++) {
      DoubleVector x = fromArray(DOUBLES, memory, a[i]);
      DoubleVector y = fromArray(DOUBLES, memory, b[i]);
      DoubleVector zero = zero(DOUBLES);
      x.mul(y).blend(zero, x.eq(zero)).blend(zero, y.eq(zero)).intoArray(memory, out[i]);
    }
  }

  /** a − b, but zero if they are the same infinity. */
  public static void subtractOrZero(double[] memory, int[] a, int[] b, int[] out) {
    for (int i = 0; i < out.length; i++) {
      DoubleVector x = fromArray(DOUBLES, memory, a[i]);
      DoubleVector y = fromArray(DOUBLES, memory, b[i]);
      x.sub(y).blend(zero(DOUBLES), x.eq(y)).intoArray(memory, out[i]);
    }
  }

  /** The smaller of a and b, or NaN if either is. */
  public static void min(double[] memory, int[] a, int[] b, int[] out) {
    for (int i = 0; i < out.length; i++) {
      DoubleVector x = fromArray(DOUBLES, memory, a[i]);
      DoubleVector y = fromArray(DOUBLES, memory, b[i]);
      x.min(y).intoArray(memory, out[i]);
    }
  }

  /** The larger of a and b, or NaN if either is. */
  public static void max(double[] memory, int[] a, int[] b, int[] out) {
    for (int i = 0; i < out.length; i++) {
      DoubleVector x = fromArray(DOUBLES, memory, a[i]);
      DoubleVector y = fromArray(DOUBLES, memory, b[i]);
      x.max(y).intoArray(memory, out[i]);
    }
  }

  /** One if a is less than b, and otherwise zero. */
  public static void less(double[] memory, int[] a, int[] b, int[] out) {
    for (int i = 0; i < out.length; i++) {
      DoubleVector x = fromArray(DOUBLES, memory, a[i]);
      DoubleVector y = fromArray(DOUBLES, memory, b[i]);
      zero(DOUBLES).blend(broadcast(DOUBLES, 1.0), x.lt(y)).intoArray(memory, out[i]);
    }
  }

  /** One if a equals b, and otherwise zero. */
  public static void equal(double[] memory, int[] a, int[] b, int[] out) {
    for (int i = 0; i < out.length; i++) {
      DoubleVector x = fromArray(DOUBLES, memory, a[i]);
      DoubleVector y = fromArray(DOUBLES, memory, b[i]);
      zero(DOUBLES).blend(broadcast(DOUBLES, 1.0), x.eq(y)).intoArray(memory, out[i]);
    }
  }

  /** c if a is zero, and otherwise b. */
  public static void select(double[] memory, int[] a, int[] b, int[] c, int[] out) {
    for (int i = 0; i < out.length; i++) {
      DoubleVector x = fromArray(DOUBLES, memory, a[i]);
      DoubleVector y = fromArray(DOUBLES, memory, b[i]);
      DoubleVector z = fromArray(DOUBLES, memory, c[i]);
      y.blend(z, x.eq(zero(DOUBLES))).intoArray(memory, out[i]);
    }
  }

  /** The magnitude of a. */
  public static void abs(double[] memory, int[] a, int[] out) {
    for (int i = 0; i < out.length; i++) {
      DoubleVector x = fromArray(DOUBLES, memory, a[i]);
      x.abs().intoArray(memory, out[i]);
    }
  }

  /** The square root of a. */
  public static void sqrt(double[] memory, int[] a, int[] out) {
    for (int i = 0; i < out.length; i++) {
      DoubleVector x = fromArray(DOUBLES, memory, a[i]);
      x.sqrt().intoArray(memory, out[i]);
    }
  }

  /** What log(1 + a) loses when 1 + a is rounded, or zero where that is undefined. */
  public static void log1pRemainder(double[] memory, int[] a, int[] out) {
    for (int i = 0; i < out.length; i++) {
      DoubleVector x = fromArray(DOUBLES, memory, a[i]);
      DoubleVector rounded = x.add(1.0);
      DoubleVector lost = x.sub(rounded.sub(1.0)).div(rounded);
      zero(DOUBLES).blend(lost, lost.eq(lost)).intoArray(memory, out[i]);
    }
  }

  /** Copies a stretch of an array, moving each value by whole periods into [low, high). */
  public static void wrap(double[] in, double[] out, int from, int to, double low, double high) {
    double period = high - low;
    double middle = low + period / 2;
    double last = Math.nextDown(high);
    double frequency = 1 / period;
    for (int i = from; i < to; i += HALF) {
      DoubleVector x = fromArray(DOUBLES, in, i);
      DoubleVector turns = x.sub(middle).fma(frequency, VectorMath.ROUNDER).sub(VectorMath.ROUNDER);
      DoubleVector y = turns.fma(broadcast(DOUBLES, -period), x);
      // Rounding can leave a value just outside either end, and both ends are the same place.
      DoubleVector start = broadcast(DOUBLES, low);
      y.blend(start, y.lt(start)).blend(start, broadcast(DOUBLES, last).lt(y)).intoArray(out, i);
    }
  }
}
