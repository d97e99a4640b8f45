package isst.model.prior;

/** The tail of the standard normal distribution, to full relative precision however far out. */
public final class StandardNormal {
  /** log √(2π). */
  public static final double LOG_NORMALISER = 0.9189385332046728;

  private static final double[] POLYNOMIAL = {
    -4.434351260987277e-10, -3.211454717481317e-10, 4.1340111938766006e-09, 4.9020847852348786e-09,
    -1.997462688140565e-08, -4.0579794201183914e-08, 6.655819747208905e-08, 2.5677372017785853e-07,
    -1.5655171917399e-07, -1.4807449569186901e-06, 1.7881843773272038e-07, 8.786411146455962e-06,
    -4.769768720984189e-07, -5.777378769692185e-05, 3.3336064725932094e-05, 0.0004077046219705911,
    -0.0008699230907225889, -0.0018850472422843282, 0.0150991437226906, -0.0466304644898918,
    0.09678435018555413, -0.15197416049297327, 0.18882128260393788
  };

  /** P(Z &gt; u) exp(u²/2) for a standard normal Z and u ≥ 0, to 3 × 10⁻¹⁷. */
  public static final ReciprocalPolynomial SCALED_TAIL = new ReciprocalPolynomial(4, 4, POLYNOMIAL);

  private StandardNormal() {}

  /** Returns log P(Z &gt; u) for a standard normal Z. */
  public static double logSurvival(double u) {
    double smaller = StrictMath.log(SCALED_TAIL.at(Math.abs(u))) - u * u / 2;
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
      double tail = SCALED_TAIL.at(u);
      double hazard = 1 / (Math.sqrt(2 * Math.PI) * tail);
      double step = (StrictMath.log(tail) - u * u / 2 - logProbability) / hazard;
      u = Math.max(0, u + step / (1 + step * Math.min(hazard - u, 1 / u) / 2));
    }
    return u;
  }
}
