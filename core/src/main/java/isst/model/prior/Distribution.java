package isst.model.prior;

import isst.model.Randomness;

/** A distribution on the whole line, which can be cut to an interval. */
interface Distribution {
  /** Draws that may miss an interval before it is taken to be small, and inversion is used. */
  int ATTEMPTS = 8;

  double draw(Randomness random);

  /** Returns log P(Y &gt; y), for a finite y. */
  double logAbove(double y);

  /** The distribution of −Y. */
  Distribution mirrored();

  /** The inverse of {@link #logAbove}, which lies between two bounds. By default it bisects. */
  default double exceeded(double logProbability, double low, double high) {
    // Bisecting sign(y) log(1 + |y|) finds the magnitude as quickly as the digits.
    double from = compress(Math.max(low, -1e300));
    double to = compress(Math.min(high, 1e300));
    for (int i = 0; i < 64; i++) {
      double middle = (from + to) / 2;
      if (logAbove(expand(middle)) > logProbability) {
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

  /** Draws from the distribution cut to an interval. */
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

  /** Differences of tails keep their digits only on the side where the tails are small. */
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
    return Math.max(low, Math.min(high, exceeded(target, low, high)));
  }

  private double logTail(double y) {
    if (Double.isFinite(y)) {
      return logAbove(y);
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
