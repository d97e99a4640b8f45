package isst.molecule.probe;

/**
 * Optimal superposition by the quaternion characteristic polynomial. The best overlap that a proper
 * rotation gives is the largest root of a quartic, and the rotation is the derivative of that root.
 */
final class Superposition {
  /** Enough for the slow approach to the repeated root of a linear molecule. */
  private static final int MOST_ITERATIONS = 100;

  /** Below this times λ⁴, the quartic's value is rounding error. */
  private static final double NOISE = 1e-14;

  /** Below this times λ³, a quarter of the quartic's slope marks a repeated root. */
  private static final double REPEATED = 1e-6;

  private Superposition() {}

  /**
   * Returns the best overlap λ of two centred structures. The least sum of squared distances
   * between them is {@code squares} − 2λ.
   *
   * @param s the 3 × 3 sums of products of their coordinates
   * @param squares the sum of the squares of both structures' coordinates
   */
  static double overlap(double[] s, double squares) {
    double norm = 0;
    double gramNorm = 0;
    for (int a = 0; a < 9; a += 3) {
      for (int b = 0; b < 9; b += 3) {
        double gram = gram(s, a, b);
        norm += a == b ? gram : 0;
        gramNorm += gram * gram;
      }
    }
    double c2 = -2 * norm;
    double c1 = -8 * determinant(s);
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
    return root;
  }

  /** Writes ∂λ/∂s, which is the best rotation, by differentiating the quartic at its root λ. */
  static void rotation(double[] s, double overlap, double[] out) {
    double norm = gram(s, 0, 0) + gram(s, 3, 3) + gram(s, 6, 6);
    double square = overlap * overlap;
    double slope = (square - norm) * overlap - 2 * determinant(s);
    if (!(slope > REPEATED * square * overlap)) {
      // One structure is a line, about which any turn will do. There λ is the norm of s.
      for (int k = 0; k < out.length; k++) {
        out[k] = overlap > 0 ? s[k] / overlap : 0;
      }
      return;
    }
    for (int a = 0; a < 9; a += 3) {
      for (int b = 0; b < 3; b++) {
        double cubic = gram(s, a, 0) * s[b] + gram(s, a, 3) * s[3 + b] + gram(s, a, 6) * s[6 + b];
        out[a + b] =
            ((square + norm) * s[a + b] + 2 * overlap * cofactor(s, a, b) - 2 * cubic) / slope;
      }
    }
  }

  /** Returns the product of the rows that start at a and b. */
  private static double gram(double[] s, int a, int b) {
    return s[a] * s[b] + s[a + 1] * s[b + 1] + s[a + 2] * s[b + 2];
  }

  /** Returns the cofactor of column b in the row that starts at a. */
  private static double cofactor(double[] s, int a, int b) {
    int next = (a + 3) % 9;
    int last = (a + 6) % 9;
    return s[next + (b + 1) % 3] * s[last + (b + 2) % 3]
        - s[next + (b + 2) % 3] * s[last + (b + 1) % 3];
  }

  private static double determinant(double[] s) {
    return s[0] * (s[4] * s[8] - s[5] * s[7])
        - s[1] * (s[3] * s[8] - s[5] * s[6])
        + s[2] * (s[3] * s[7] - s[4] * s[6]);
  }
}
