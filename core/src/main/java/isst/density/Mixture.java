package isst.density;

import isst.fitting.LogSums;

/**
 * The ladder's density as a function of the energy alone: S(V) = Σ exp(logCoefficient_i − β_i V).
 *
 * @param betas in rising order
 */
public record Mixture(double[] betas, double[] logCoefficients) {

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
    return LogSums.toShares(shares);
  }
}
