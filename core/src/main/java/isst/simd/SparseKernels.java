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

  /**
   * For each i in turn, sets row rows[i] of out to offsets[i] + diagonal[i] · (that row of x) + Σ
   * values[i][j] · (row columns[i][j] of y). The arrays x and y may be out itself.
   */
  public static void affine(
      int[] rows,
      double[] offsets,
      double[] diagonal,
      int[][] columns,
      double[][] values,
      double[] x,
      double[] y,
      double[] out) {
    for (int i = 0; i < rows.length; i++) {
      int at = rows[i] * COUNT;
      DoubleVector factor = broadcast(DOUBLES, diagonal[i]);
      DoubleVector offset = broadcast(DOUBLES, offsets[i]);
      DoubleVector low = F64.cast(fromArray(DOUBLES, x, at)).fma(factor, offset);
      DoubleVector high = F64.cast(fromArray(DOUBLES, x, at + HALF)).fma(factor, offset);
      int[] sources = columns[i];
      double[] entries = values[i];
      for (int j = 0; j < sources.length; j++) {
        DoubleVector entry = broadcast(DOUBLES, entries[j]);
        low = F64.cast(fromArray(DOUBLES, y, sources[j] * COUNT)).fma(entry, low);
        high = F64.cast(fromArray(DOUBLES, y, sources[j] * COUNT + HALF)).fma(entry, high);
      }
      F64.cast(low).intoArray(out, at);
      F64.cast(high).intoArray(out, at + HALF);
    }
  }
}
