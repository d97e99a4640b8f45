package isst.simd;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.DOUBLES;
import static isst.simd.Lanes.F64;
import static isst.simd.Lanes.HALF;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/** Products of each walker's vector with a sparse matrix that all walkers share. */
public final class SparseKernels {
  private SparseKernels() {}

  /** Adds factor · Σ values[j] · (row columns[j] of x) to one row of out, which may be x itself. */
  public static void addToRow(
      int row, double factor, int[] columns, double[] values, double[] x, double[] out) {
    int at = row * COUNT;
    DoubleVector low = fromArray(DOUBLES, out, at);
    DoubleVector high = fromArray(DOUBLES, out, at + HALF);
    for (int j = 0; j < columns.length; j++) {
      DoubleVector value = broadcast(DOUBLES, factor * values[j]);
      low = F64.cast(fromArray(DOUBLES, x, columns[j] * COUNT)).fma(value, low);
      high = F64.cast(fromArray(DOUBLES, x, columns[j] * COUNT + HALF)).fma(value, high);
    }
    F64.cast(low).intoArray(out, at);
    F64.cast(high).intoArray(out, at + HALF);
  }
}
