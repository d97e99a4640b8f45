package isst.simd;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.DOUBLES;
import static isst.simd.Lanes.F64;
import static isst.simd.Lanes.HALF;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/** Adds one sample of many columns to their weighted sums. */
public final class RunningMoments {
  /** Offsets are cut off here, so that the square of a vague prior's draw cannot overflow. */
  private static final double LARGEST = 1e150;

  private RunningMoments() {}

  /**
   * Takes the rows of x as the columns from {@code first} on. For column k, it multiplies rows 2k
   * and 2k + 1 of the sums by f, and adds w (x − centre) and w (x − centre)² to them. Both w and f
   * are single rows. Where w is zero, x may be NaN.
   */
  public static void add(
      double[] w, double[] f, double[] x, int first, double[] centre, double[] sums) {
    for (int i = 0; i < x.length; i += HALF) {
      int half = i & HALF;
      int column = first + i / COUNT;
      DoubleVector weight = F64.cast(fromArray(DOUBLES, w, half));
      DoubleVector factor = fromArray(DOUBLES, f, half);
      DoubleVector largest = F64.cast(broadcast(DOUBLES, LARGEST));
      DoubleVector whole = F64.cast(fromArray(DOUBLES, x, i)).sub(centre[column]);
      DoubleVector offset =
          whole
              .blend(largest, largest.lt(whole))
              .blend(-LARGEST, whole.lt(-LARGEST))
              .blend(0, weight.eq(0));
      DoubleVector weighted = F64.cast(offset).mul(weight);
      int at = 2 * column * COUNT + half;
      F64.cast(fromArray(DOUBLES, sums, at)).fma(factor, weighted).intoArray(sums, at);
      F64.cast(fromArray(DOUBLES, sums, at + COUNT))
          .fma(factor, F64.cast(weighted).mul(offset))
          .intoArray(sums, at + COUNT);
    }
  }
}
