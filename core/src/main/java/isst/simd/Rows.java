package isst.simd;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.DOUBLES;
import static isst.simd.Lanes.F64;
import static isst.simd.Lanes.HALF;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/**
 * Arithmetic on the first {@code rows} rows of lane arrays. An argument named {@code row} is a
 * single row, which is broadcast over the other arguments. The output may be one of the inputs.
 */
public final class Rows {
  private Rows() {}

  /** out = a·x + b·y + c. */
  public static void combine(
      double a, double[] x, double b, double[] y, double c, double[] out, int rows) {
    for (int i = 0; i < rows * COUNT; i += HALF) {
      F64.cast(fromArray(DOUBLES, x, i))
          .fma(broadcast(DOUBLES, a), F64.cast(fromArray(DOUBLES, y, i)).fma(b, c))
          .intoArray(out, i);
    }
  }

  /** out = x − row. */
  public static void subtract(double[] x, double[] row, double[] out, int rows) {
    DoubleVector low = fromArray(DOUBLES, row, 0);
    DoubleVector high = fromArray(DOUBLES, row, HALF);
    for (int i = 0; i < rows * COUNT; i += COUNT) {
      F64.cast(fromArray(DOUBLES, x, i)).sub(low).intoArray(out, i);
      F64.cast(fromArray(DOUBLES, x, i + HALF)).sub(high).intoArray(out, i + HALF);
    }
  }

  /** out = x · row. */
  public static void multiply(double[] x, double[] row, double[] out, int rows) {
    DoubleVector low = fromArray(DOUBLES, row, 0);
    DoubleVector high = fromArray(DOUBLES, row, HALF);
    for (int i = 0; i < rows * COUNT; i += COUNT) {
      F64.cast(fromArray(DOUBLES, x, i)).mul(low).intoArray(out, i);
      F64.cast(fromArray(DOUBLES, x, i + HALF)).mul(high).intoArray(out, i + HALF);
    }
  }

  /** out += x · row. */
  public static void addProduct(double[] x, double[] row, double[] out, int rows) {
    DoubleVector low = fromArray(DOUBLES, row, 0);
    DoubleVector high = fromArray(DOUBLES, row, HALF);
    for (int i = 0; i < rows * COUNT; i += COUNT) {
      F64.cast(fromArray(DOUBLES, x, i)).fma(low, fromArray(DOUBLES, out, i)).intoArray(out, i);
      F64.cast(fromArray(DOUBLES, x, i + HALF))
          .fma(high, fromArray(DOUBLES, out, i + HALF))
          .intoArray(out, i + HALF);
    }
  }

  /** Row k of out = factors[k] times row k of x. */
  public static void scale(double[] factors, double[] x, double[] out) {
    for (int k = 0; k < factors.length; k++) {
      int i = k * COUNT;
      F64.cast(fromArray(DOUBLES, x, i)).mul(factors[k]).intoArray(out, i);
      F64.cast(fromArray(DOUBLES, x, i + HALF)).mul(factors[k]).intoArray(out, i + HALF);
    }
  }

  /** Sets to zero each value that is NaN, or is not below the limit in size. */
  public static void dropBeyond(double limit, double[] x) {
    for (int i = 0; i < x.length; i += HALF) {
      DoubleVector value = F64.cast(fromArray(DOUBLES, x, i));
      F64.cast(DoubleVector.zero(DOUBLES)).blend(value, value.abs().lt(limit)).intoArray(x, i);
    }
  }

  /** Moves each angle by whole turns into [−π, π]. */
  public static void wrapAngles(double[] angles) {
    for (int i = 0; i < angles.length; i += HALF) {
      DoubleVector angle = F64.cast(fromArray(DOUBLES, angles, i));
      DoubleVector turns = angle.fma(0.5 / Math.PI, VectorMath.ROUNDER).sub(VectorMath.ROUNDER);
      turns.fma(broadcast(DOUBLES, -2 * Math.PI), angle).intoArray(angles, i);
    }
  }

  /** Each lane's sum of x, as one row. */
  public static void sum(double[] x, double[] out, int rows) {
    DoubleVector low = DoubleVector.zero(DOUBLES);
    DoubleVector high = low;
    for (int i = 0; i < rows * COUNT; i += COUNT) {
      low = F64.cast(low).add(fromArray(DOUBLES, x, i));
      high = F64.cast(high).add(fromArray(DOUBLES, x, i + HALF));
    }
    F64.cast(low).intoArray(out, 0);
    F64.cast(high).intoArray(out, HALF);
  }

  /** Each lane's sum of x·y, as one row. */
  public static void dot(double[] x, double[] y, double[] out, int rows) {
    DoubleVector low = DoubleVector.zero(DOUBLES);
    DoubleVector high = low;
    for (int i = 0; i < rows * COUNT; i += COUNT) {
      low = F64.cast(fromArray(DOUBLES, x, i)).fma(fromArray(DOUBLES, y, i), low);
      high = F64.cast(fromArray(DOUBLES, x, i + HALF)).fma(fromArray(DOUBLES, y, i + HALF), high);
    }
    F64.cast(low).intoArray(out, 0);
    F64.cast(high).intoArray(out, HALF);
  }

  /** Each lane's sums of w·(x − centre) and of w·(x − centre)², as two rows. */
  public static void moments(double[] w, double[] x, double centre, double[] out, int rows) {
    DoubleVector firstLow = DoubleVector.zero(DOUBLES);
    DoubleVector firstHigh = firstLow;
    DoubleVector secondLow = firstLow;
    DoubleVector secondHigh = firstLow;
    for (int i = 0; i < rows * COUNT; i += COUNT) {
      DoubleVector low = F64.cast(fromArray(DOUBLES, x, i)).sub(centre);
      DoubleVector high = F64.cast(fromArray(DOUBLES, x, i + HALF)).sub(centre);
      DoubleVector weightedLow = low.mul(fromArray(DOUBLES, w, i));
      DoubleVector weightedHigh = high.mul(fromArray(DOUBLES, w, i + HALF));
      firstLow = F64.cast(firstLow).add(weightedLow);
      firstHigh = F64.cast(firstHigh).add(weightedHigh);
      secondLow = weightedLow.fma(low, secondLow);
      secondHigh = weightedHigh.fma(high, secondHigh);
    }
    F64.cast(firstLow).intoArray(out, 0);
    F64.cast(firstHigh).intoArray(out, HALF);
    F64.cast(secondLow).intoArray(out, COUNT);
    F64.cast(secondHigh).intoArray(out, COUNT + HALF);
  }

  /** Each lane's largest x, as one row. */
  public static void largest(double[] x, double[] out, int rows) {
    DoubleVector low = broadcast(DOUBLES, Double.NEGATIVE_INFINITY);
    DoubleVector high = low;
    for (int i = 0; i < rows * COUNT; i += COUNT) {
      // Compare and blend, because max() spends six instructions on NaN and signed zeros.
      DoubleVector nextLow = fromArray(DOUBLES, x, i);
      DoubleVector nextHigh = fromArray(DOUBLES, x, i + HALF);
      low = F64.cast(low).blend(nextLow, F64.cast(low).lt(nextLow));
      high = F64.cast(high).blend(nextHigh, F64.cast(high).lt(nextHigh));
    }
    F64.cast(low).intoArray(out, 0);
    F64.cast(high).intoArray(out, HALF);
  }

  /** Sets x = max(x, y) and y = −|x − y|, element by element. */
  static void order(double[] x, double[] y, int rows) {
    for (int i = 0; i < rows * COUNT; i += HALF) {
      DoubleVector first = F64.cast(fromArray(DOUBLES, x, i));
      DoubleVector second = fromArray(DOUBLES, y, i);
      first.blend(second, first.lt(second)).intoArray(x, i);
      first.sub(second).abs().neg().intoArray(y, i);
    }
  }
}
