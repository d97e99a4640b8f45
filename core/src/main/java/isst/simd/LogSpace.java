package isst.simd;

import static isst.simd.Lanes.DOUBLES;
import static isst.simd.Lanes.F64;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;

/** Sums of numbers that are held as their logarithms, as pipelines over lane arrays. */
public final class LogSpace {
  private LogSpace() {}

  /**
   * Returns a task that sets x = log(exp x + exp y) element by element, and overwrites y. An
   * element must not be −∞ in both x and y.
   */
  public static Runnable add(double[] x, double[] y, int rows) {
    int length = rows * Lanes.COUNT;
    return new Pipeline(
            () -> Rows.order(x, y, rows),
            () -> VectorMath.exp(y, y, length),
            () -> Rows.combine(1, y, 0, y, 1, y, rows),
            () -> VectorMath.log(y, y, length),
            () -> Rows.combine(1, x, 1, y, 0, x, rows))
        ::run;
  }

  /**
   * Returns a task that writes each lane's log Σ exp x to the row {@code logSum}, and replaces x by
   * its softmax, exp x / Σ exp x.
   */
  public static Runnable normalise(double[] x, double[] logSum, int rows) {
    double[] sum = Lanes.rows(1);
    double[] inverse = Lanes.rows(1);
    return new Pipeline(
            () -> Rows.largest(x, logSum, rows),
            () -> Rows.subtract(x, logSum, x, rows),
            () -> VectorMath.exp(x, x, rows * Lanes.COUNT),
            () -> Rows.sum(x, sum, rows),
            () -> invert(sum, inverse),
            () -> Rows.multiply(x, inverse, x, rows),
            () -> VectorMath.log(sum, sum, Lanes.COUNT),
            () -> Rows.combine(1, logSum, 1, sum, 0, logSum, 1))
        ::run;
  }

  /**
   * Like {@link #normalise}, with identical bits, but for lane 0 only. That lane's terms are packed
   * across all lanes, so there are fewer rows to exponentiate.
   */
  public static Runnable normaliseFirst(double[] x, double[] logSum, int rows) {
    double[] terms = Lanes.rows((rows + Lanes.COUNT - 1) / Lanes.COUNT);
    double[] sum = Lanes.rows(1);
    return new Pipeline(
            () -> logSum[0] = gatherMinusMax(x, terms, rows),
            () -> VectorMath.exp(terms, terms, terms.length),
            () -> Arrays.fill(sum, scatterNormalised(terms, x, rows)),
            () -> VectorMath.log(sum, sum, Lanes.COUNT),
            () -> logSum[0] += sum[0])
        ::run;
  }

  /** Copies lane 0 of x into {@code terms}, subtracts the maximum, and returns the maximum. */
  private static double gatherMinusMax(double[] x, double[] terms, int rows) {
    double largest = Double.NEGATIVE_INFINITY;
    for (int row = 0; row < rows; row++) {
      double term = x[Lanes.at(row, 0)];
      largest = largest < term ? term : largest;
    }
    for (int row = 0; row < rows; row++) {
      terms[row] = x[Lanes.at(row, 0)] - largest;
    }
    Arrays.fill(terms, rows, terms.length, 0);
    return largest;
  }

  /** Writes each term divided by the sum of the terms to lane 0 of x, and returns the sum. */
  private static double scatterNormalised(double[] terms, double[] x, int rows) {
    double sum = 0;
    for (int row = 0; row < rows; row++) {
      sum += terms[row];
    }
    double inverse = 1 / sum;
    for (int row = 0; row < rows; row++) {
      x[Lanes.at(row, 0)] = terms[row] * inverse;
    }
    return sum;
  }

  private static void invert(double[] row, double[] out) {
    for (int i = 0; i < Lanes.COUNT; i += Lanes.HALF) {
      F64.cast(DoubleVector.broadcast(DOUBLES, 1))
          .div(DoubleVector.fromArray(DOUBLES, row, i))
          .intoArray(out, i);
    }
  }
}
