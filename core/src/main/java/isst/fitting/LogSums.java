package isst.fitting;

/** Sums of numbers that are held as their logarithms. */
public final class LogSums {
  /** A term this far below the largest, in logarithm, cannot change a double. */
  private static final double NEGLIGIBLE = -45;

  private LogSums() {}

  /** Returns log Σ exp(term). */
  public static double of(double... terms) {
    return toShares(terms.clone());
  }

  /** Replaces each logarithm by that term's share of the sum, and returns the sum's logarithm. */
  public static double toShares(double[] terms) {
    double top = Double.NEGATIVE_INFINITY;
    for (double term : terms) {
      top = Math.max(top, term);
    }
    double sum = 0;
    for (int i = 0; i < terms.length; i++) {
      terms[i] = terms[i] - top < NEGLIGIBLE ? 0 : StrictMath.exp(terms[i] - top);
      sum += terms[i];
    }
    for (int i = 0; i < terms.length; i++) {
      terms[i] /= sum;
    }
    return top + StrictMath.log(sum);
  }
}
