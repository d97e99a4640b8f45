package isst.simd;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.DOUBLES;
import static isst.simd.Lanes.F64;
import static isst.simd.Lanes.HALF;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/** Adds one sample of many columns to their weighted sums. */
public final class RunningMoments {
  /** Offsets are cut off here, so that the square of a vague prior's draw cannot overflow. */
  private static final double LARGEST = 1e150;

  private RunningMoments() {}

  /**
   * For each row k of x, multiplies rows 2k and 2k + 1 of the sums by f, and adds w (x − centre)
   * and w (x − centre)² to them. Both w and f are single rows. Where w is zero, x may be NaN.
   */
  public static void add(double[] w, double[] f, double[] x, double[] centre, double[] sums) {
    for (int half = 0; half < COUNT; half += HALF) {
      for (int k = 0; k < centre.length; k++) {
        DoubleVector weight = F64.cast(fromArray(DOUBLES, w, half));
        DoubleVector offset =
            F64.cast(fromArray(DOUBLES, x, k * COUNT + half))
                .sub(centre[k])
                .min(LARGEST)
                .max(-LARGEST)
                .blend(0, weight.eq(0));
        DoubleVector weighted = F64.cast(offset).mul(weight);
        int at = 2 * k * COUNT + half;
        F64.cast(fromArray(DOUBLES, sums, at))
            .fma(fromArray(DOUBLES, f, half), weighted)
            .intoArray(sums, at);
        F64.cast(fromArray(DOUBLES, sums, at + COUNT))
            .fma(fromArray(DOUBLES, f, half), F64.cast(weighted).mul(offset))
            .intoArray(sums, at + COUNT);
      }
    }
  }
}
