package isst.fitting;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The map out = offsets + diagonal · x + matrix · y, which is applied a row at a time, to the
 * matrix's rows alone. If y is out, later rows see earlier ones, which solves a triangular system.
 *
 * @param offsets one for each row of the matrix, in its order
 * @param diagonal the same
 */
public record AffineMap(double[] offsets, double[] diagonal, SparseMatrix matrix) {
  /** Applies a map, either to one point or to several side by side. */
  public interface Kernel {
    void apply(AffineMap map, double[] x, double[] y, double[] out);
  }

  /** Returns the map whose offset and diagonal are functions of the row's index. */
  static AffineMap of(
      IntToDoubleFunction offset, IntToDoubleFunction diagonal, SparseMatrix matrix) {
    return new AffineMap(
        Arrays.stream(matrix.rows()).mapToDouble(offset).toArray(),
        Arrays.stream(matrix.rows()).mapToDouble(diagonal).toArray(),
        matrix);
  }

  /** Returns the map out = x + matrix · y. */
  static AffineMap adding(SparseMatrix matrix) {
    return of(row -> 0, row -> 1, matrix);
  }

  /** The kernel for one point. */
  void apply(double[] x, double[] y, double[] out) {
    for (int i = 0; i < offsets.length; i++) {
      int row = matrix.rows()[i];
      int[] columns = matrix.columns()[i];
      double[] values = matrix.values()[i];
      double sum = Math.fma(diagonal[i], x[row], offsets[i]);
      for (int j = 0; j < columns.length; j++) {
        sum = Math.fma(values[j], y[columns[j]], sum);
      }
      out[row] = sum;
    }
  }
}
