package isst.simd;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.DOUBLES;
import static isst.simd.Lanes.F64;
import static isst.simd.Lanes.HALF;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/** Products of each walker's vector with a matrix that all walkers share. */
public final class DenseKernels {
  private DenseKernels() {}

  /** Sets out = M x, where x and out are distinct arrays. A short row of M is padded with zeros. */
  public static void multiply(double[][] matrix, double[] x, double[] out) {
    for (int row = 0; row < matrix.length; row++) {
      combineRows(matrix[row], x, out, row * COUNT);
    }
  }

  private static void combineRows(double[] factors, double[] x, double[] out, int at) {
    DoubleVector low = DoubleVector.zero(DOUBLES);
    DoubleVector high = low;
    for (int k = 0; k < factors.length; k++) {
      DoubleVector factor = broadcast(DOUBLES, factors[k]);
      low = F64.cast(fromArray(DOUBLES, x, k * COUNT)).fma(factor, low);
      high = F64.cast(fromArray(DOUBLES, x, k * COUNT + HALF)).fma(factor, high);
    }
    F64.cast(low).intoArray(out, at);
    F64.cast(high).intoArray(out, at + HALF);
  }
}
