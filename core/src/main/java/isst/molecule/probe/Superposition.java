package isst.molecule.probe;

/**
 * Optimal superposition by the quaternion characteristic polynomial. The best overlap that a proper
 * rotation gives is the largest root of a quartic, and the rotation is the derivative of that root.
 */
final class Superposition {
  /** Enough Newton iterations for a linear molecule, whose repeated root converges slowly. */
  private static final int MAX_ITERATIONS = 100;

  /** At an overlap λ, a value of the quartic below this times λ⁴ is rounding error. */
  private static final double NOISE = 1e-14;

  /**
   * The root λ counts as repeated if a quarter of the quartic's derivative there is below this
   * times λ³.
   */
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

    // Start from the smaller of two upper bounds: from above, Newton's method converges to the
    // largest root.
    double root = Math.min(squares / 2, Math.sqrt(3 * norm));
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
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
      // One structure is linear, so the rotation about its axis is arbitrary. The overlap is then
      // the norm of s.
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

  /** Returns the dot product of the rows of s that start at indices a and b. */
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
