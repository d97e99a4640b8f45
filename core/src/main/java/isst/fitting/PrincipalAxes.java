package isst.fitting;

import java.util.Arrays;

/**
 * The principal axes of M Mᵀ for a matrix M: the left singular vectors and singular values of M.
 *
 * <p>They come from Jacobi rotations of the columns, which keep small singular values accurate
 * beside large ones. Commons Math's decomposition is one long method, whose JIT compilation would
 * add seconds to a short run.
 *
 * @param directions one unit vector in each row
 */
record PrincipalAxes(double[][] directions, double[] lengths) {
  private static final int MAX_SWEEPS = 30;

  /** Columns count as orthogonal when the cosine between them is below this. */
  private static final double TOLERANCE = 1e-7;

  /** Returns the axes of a square matrix of full rank. */
  static PrincipalAxes of(double[][] matrix) {
    double[][] columns = Matrices.transpose(matrix);
    boolean turned = true;
    for (int sweep = 0; sweep < MAX_SWEEPS && turned; sweep++) {
      turned = false;
      for (int i = 1; i < columns.length; i++) {
        turned |= orthogonaliseToEarlier(columns, i);
      }
    }
    double[] lengths =
        Arrays.stream(columns)
            .mapToDouble(column -> Math.sqrt(Matrices.dot(column, column)))
            .toArray();
    Arrays.setAll(columns, i -> Matrices.scaled(1 / lengths[i], columns[i]));
    return new PrincipalAxes(columns, lengths);
  }

  private static boolean orthogonaliseToEarlier(double[][] columns, int last) {
    boolean turned = false;
    for (int i = 0; i < last; i++) {
      turned |= orthogonalise(columns[i], columns[last]);
    }
    return turned;
  }

  private static boolean orthogonalise(double[] a, double[] b) {
    double aa = Matrices.dot(a, a);
    double bb = Matrices.dot(b, b);
    double ab = Matrices.dot(a, b);
    if (!(Math.abs(ab) > TOLERANCE * Math.sqrt(aa) * Math.sqrt(bb))) {
      return false;
    }
    double cotangentOfDouble = (bb - aa) / (2 * ab);
    double tangent =
        Math.copySign(1, cotangentOfDouble)
            / (Math.abs(cotangentOfDouble) + Math.sqrt(1 + cotangentOfDouble * cotangentOfDouble));
    double cosine = 1 / Math.sqrt(1 + tangent * tangent);
    for (int k = 0; k < a.length; k++) {
      double first = a[k];
      a[k] = cosine * (first - tangent * b[k]);
      b[k] = cosine * (b[k] + tangent * first);
    }
    return true;
  }
}
