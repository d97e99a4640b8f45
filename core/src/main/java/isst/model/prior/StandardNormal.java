package isst.model.prior;

/** The tail of the standard normal distribution, to full relative precision however far out. */
public final class StandardNormal {
  /** log √(2π). */
  public static final double LOG_NORMALISER = 0.9189385332046728;

  /** The u that {@link #scaledTail} maps to the middle of its polynomial's range. */
  public static final double PIVOT = 4;

  /**
   * The polynomial in {@link #scaledTail}, highest power first. It interpolates at 23 Chebyshev
   * points of [−1, 1], and is accurate to 3 × 10⁻¹⁷.
   */
  private static final double[] POLYNOMIAL = {
    -4.434351260987277e-10, -3.211454717481317e-10, 4.1340111938766006e-09, 4.9020847852348786e-09,
    -1.997462688140565e-08, -4.0579794201183914e-08, 6.655819747208905e-08, 2.5677372017785853e-07,
    -1.5655171917399e-07, -1.4807449569186901e-06, 1.7881843773272038e-07, 8.786411146455962e-06,
    -4.769768720984189e-07, -5.777378769692185e-05, 3.3336064725932094e-05, 0.0004077046219705911,
    -0.0008699230907225889, -0.0018850472422843282, 0.0150991437226906, -0.0466304644898918,
    0.09678435018555413, -0.15197416049297327, 0.18882128260393788
  };

  private StandardNormal() {}

  /** The coefficients that {@link #scaledTail} uses. */
  public static double[] polynomial() {
    return POLYNOMIAL.clone();
  }

  /**
   * Returns P(Z &gt; u) exp(u²/2) for a standard normal Z and u ≥ 0. It is computed as s p(1 − 2s),
   * where p is the polynomial and s = PIVOT / (u + PIVOT).
   */
  public static double scaledTail(double u) {
    double s = PIVOT / (u + PIVOT);
    double t = Math.fma(s, -2, 1);
    double sum = POLYNOMIAL[0];
    for (int i = 1; i < POLYNOMIAL.length; i++) {
      sum = Math.fma(sum, t, POLYNOMIAL[i]);
    }
    return sum * s;
  }

  /** Returns log P(Z &gt; u) for a standard normal Z. */
  public static double logSurvival(double u) {
    double smaller = StrictMath.log(scaledTail(Math.abs(u))) - u * u / 2;
    return u >= 0 ? smaller : StrictMath.log1p(-StrictMath.exp(smaller));
  }

  /** The inverse of {@link #logSurvival}. */
  public static double inverseLogSurvival(double logProbability) {
    if (logProbability > -Logs.OF_TWO) {
      return -inverseLogSurvival(Math.min(-Logs.OF_TWO, Logs.ofComplement(logProbability)));
    }
    // P(Z > u) is about exp(−u²/2) / √(4 + 2πu²), which gives a first guess of u within 0.3.
    double excess = -2 * (logProbability + Logs.OF_TWO);
    double u = Math.sqrt(excess - StrictMath.log1p(0.8 * excess));
    for (int i = 0; i < 3; i++) {
      // Apply Halley's method to log P(Z > u), whose derivative is minus the hazard function.
      double tail = scaledTail(u);
      double hazard = 1 / (Math.sqrt(2 * Math.PI) * tail);
      double step = (StrictMath.log(tail) - u * u / 2 - logProbability) / hazard;
      u = Math.max(0, u + step / (1 + step * Math.min(hazard - u, 1 / u) / 2));
    }
    return u;
  }
}
