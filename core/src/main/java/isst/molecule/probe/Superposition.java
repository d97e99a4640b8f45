package isst.molecule.probe;

/**
 * Optimal superposition by the quaternion characteristic polynomial. The best overlap that a proper
 * rotation gives is the largest root of a quartic, so the rotation itself is never needed.
 */
final class Superposition {
  /** Enough for the slow approach to the repeated root of a linear molecule. */
  private static final int MOST_ITERATIONS = 100;

  /** Below this times λ⁴, the quartic's value is rounding error. */
  private static final double NOISE = 1e-14;

  private Superposition() {}

  /**
   * Returns the least sum of squared distances between two centred structures.
   *
   * @param s the 3 × 3 sums of products of their coordinates
   * @param squares the sum of the squares of both structures' coordinates
   */
  static double residual(double[] s, double squares) {
    double norm = 0;
    double gramNorm = 0;
    for (int a = 0; a < 9; a += 3) {
      for (int b = 0; b < 9; b += 3) {
        double gram = s[a] * s[b] + s[a + 1] * s[b + 1] + s[a + 2] * s[b + 2];
        norm += a == b ? gram : 0;
        gramNorm += gram * gram;
      }
    }
    double determinant =
        s[0] * (s[4] * s[8] - s[5] * s[7])
            - s[1] * (s[3] * s[8] - s[5] * s[6])
            + s[2] * (s[3] * s[7] - s[4] * s[6]);
    double c2 = -2 * norm;
    double c1 = -8 * determinant;
    double c0 = 2 * gramNorm - norm * norm;

    // Both are upper bounds, and from above Newton's method descends to the largest root.
    double root = Math.min(squares / 2, Math.sqrt(3 * norm));
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      double square = root * root;
      double value = ((square + c2) * root + c1) * root + c0;
      if (!(value > NOISE * square * square)) {
        break;
      }
      root -= value / ((4 * square + 2 * c2) * root + c1);
    }
    return Math.max(0, squares - 2 * root);
  }
}
