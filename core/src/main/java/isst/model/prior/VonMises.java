package isst.model.prior;

/** The von Mises distribution about zero, at any concentration κ ≥ 0. */
public final class VonMises {
  /** Above this κ, the asymptotic series of the Bessel functions reach full precision. */
  private static final double LARGE = 25;

  private VonMises() {}

  /** Returns log(2π I₀(κ)) − κ, the log of the integral of exp(κ (cos θ − 1)) over a period. */
  public static double logNormaliser(double kappa) {
    double log = StrictMath.log(series(kappa, false));
    return kappa > LARGE
        ? log + StandardNormal.LOG_NORMALISER - StrictMath.log(kappa) / 2
        : log + 2 * StandardNormal.LOG_NORMALISER - kappa;
  }

  /** Returns 1 − I₁(κ) / I₀(κ), which is the mean of 1 − cos θ. */
  public static double circularVariance(double kappa) {
    return series(kappa, true) / series(kappa, false);
  }

  /**
   * Sums the series of I₀, or of I₀ − I₁. For a large κ it is the asymptotic one, without the
   * factor exp(κ) / √(2πκ).
   */
  private static double series(double kappa, boolean difference) {
    if (!(kappa >= 0)) {
      return Double.NaN;
    }
    double sum = 0;
    double term = 1;
    for (int k = 0; term > 1e-18 * Math.abs(sum) && k < 50; k++) {
      if (kappa > LARGE) {
        sum += difference ? term * (k + 0.5) / kappa : term;
        term *= (k + 0.5) * (k + 0.5) / (2 * k + 2) / kappa;
      } else {
        sum += difference ? term * (1 - kappa / (2 * k + 2)) : term;
        term *= kappa * kappa / (4.0 * (k + 1) * (k + 1));
      }
    }
    return sum;
  }
}
