package isst.tempering;

/**
 * The sampled density as a function of energy: S(V) = Σ exp(logCoefficient_i − β_i V).
 *
 * @param betas in rising order
 */
public record Mixture(double[] betas, double[] logCoefficients) {
  /** A term this far below the largest, in logarithm, cannot change a double. */
  private static final double NEGLIGIBLE = -45;

  /** Returns the mixture with coefficients B_i ω_i. */
  public static Mixture of(Ladder ladder, double[] logWeights) {
    return new Mixture(ladder.nodes(), ladder.logCoefficients(logWeights));
  }

  /** Returns log S(V). */
  public double logDensity(double energy) {
    return shares(energy, new double[betas.length]);
  }

  /** Writes each term's share of S(V), and returns log S(V). */
  double shares(double energy, double[] shares) {
    for (int i = 0; i < betas.length; i++) {
      shares[i] = logCoefficients[i] - betas[i] * energy;
    }
    return toShares(shares);
  }

  /** Returns log Σ exp(term). */
  public static double logSumExp(double[] terms) {
    return toShares(terms.clone());
  }

  private static double toShares(double[] terms) {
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
