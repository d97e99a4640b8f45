package isst.model.prior;

import isst.model.Randomness;

/** The distribution of a variable Y on the whole real line. It can be truncated to an interval. */
interface Distribution {
  /** The number of rejection-sampling attempts before a truncated draw inverts the CDF instead. */
  int ATTEMPTS = 8;

  double draw(Randomness random);

  /** Returns log P(Y &gt; y), for a finite y. */
  double logSurvival(double y);

  /** The distribution of −Y. */
  Distribution mirrored();

  /**
   * Returns the y in [low, high] at which {@link #logSurvival} has this value, by default by
   * bisection.
   */
  default double inverseLogSurvival(double logProbability, double low, double high) {
    // Bisect on sign(y) log(1 + |y|), so that 64 steps cover every order of magnitude of y.
    double from = compress(Math.max(low, -1e300));
    double to = compress(Math.min(high, 1e300));
    for (int i = 0; i < 64; i++) {
      double middle = (from + to) / 2;
      if (logSurvival(expand(middle)) > logProbability) {
        from = middle;
      } else {
        to = middle;
      }
    }
    return expand(from);
  }

  /** Returns log P(low &lt; Y &lt; high). */
  default double logMass(double low, double high) {
    return isInLowerTail(low, high)
        ? mirrored().logMassAbove(-high, -low)
        : logMassAbove(low, high);
  }

  /** Draws from the distribution truncated to [low, high]. */
  default double drawBetween(double low, double high, Randomness random) {
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      double y = draw(random);
      if (y >= low && y <= high) {
        return y;
      }
    }
    return isInLowerTail(low, high)
        ? -mirrored().invert(-high, -low, random.uniform())
        : invert(low, high, random.uniform());
  }

  /**
   * Whether the interval lies more in the lower tail than in the upper. Callers then reflect it,
   * because a difference of survival probabilities is accurate only when they are small.
   */
  private boolean isInLowerTail(double low, double high) {
    return logTail(low) > mirrored().logTail(-high);
  }

  private double logMassAbove(double low, double high) {
    double whole = logTail(low);
    return whole + Logs.ofComplement(logTail(high) - whole);
  }

  private double invert(double low, double high, double fraction) {
    double whole = logTail(low);
    double target = whole + StrictMath.log1p(fraction * StrictMath.expm1(logTail(high) - whole));
    return Math.max(low, Math.min(high, inverseLogSurvival(target, low, high)));
  }

  private double logTail(double y) {
    if (Double.isFinite(y)) {
      return logSurvival(y);
    }
    return y < 0 ? 0 : Double.NEGATIVE_INFINITY;
  }

  private static double compress(double y) {
    return Math.copySign(StrictMath.log1p(Math.abs(y)), y);
  }

  private static double expand(double compressed) {
    return Math.copySign(StrictMath.expm1(Math.abs(compressed)), compressed);
  }
}
