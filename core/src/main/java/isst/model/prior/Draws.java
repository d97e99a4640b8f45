package isst.model.prior;

import isst.model.Randomness;

/** Exact random draws from the distributions that need more than one line. */
final class Draws {
  /** Up to this number of trials or this rate, a count is drawn one event at a time. */
  private static final double FEW = 16;

  private Draws() {}

  /**
   * Draws the logarithm of a gamma variable of unit rate. With a small shape the variable itself
   * would underflow.
   */
  static double logGamma(double shape, Randomness random) {
    if (shape == 1) {
      return StrictMath.log(-StrictMath.log(random.uniform()));
    } else if (shape < 1) {
      return logGamma(shape + 1, random) + StrictMath.log(random.uniform()) / shape;
    }
    double d = shape - 1.0 / 3;
    return StrictMath.log(d) + logCube(d, random);
  }

  /** Draws a gamma variable of unit rate. With a large shape its logarithm has too few digits. */
  static double gamma(double shape, Randomness random) {
    double d = shape - 1.0 / 3;
    return StrictMath.exp(shape <= 1 ? logGamma(shape, random) : logCube(d, random))
        * (shape <= 1 ? 1 : d);
  }

  /** Draws log(X / d) for a gamma variable X of shape d + 1/3, by Marsaglia and Tsang's method. */
  private static double logCube(double d, Randomness random) {
    while (true) {
      double normal = random.normal();
      double step = normal / Math.sqrt(9 * d);
      // The negated comparisons accept NaN, so a non-finite shape cannot loop for ever.
      if (!(step <= -1)) {
        double logCube = 3 * StrictMath.log1p(step);
        double cubeLessOne = step * (3 + step * (3 + step));
        double logRatio = normal * normal / 2 + d * (logCube - cubeLessOne);
        if (!(StrictMath.log(random.uniform()) >= logRatio)) {
          return logCube;
        }
      }
    }
  }

  /** Draws a von Mises angle about zero, by Best and Fisher's wrapped Cauchy envelope. */
  static double vonMises(double kappa, Randomness random) {
    // The envelope is 1 / (least + kappa (1 − cos θ)). Half angles keep a narrow peak's digits.
    double least = 0.5 + 0.25 / (StrictMath.hypot(kappa, 0.5) + kappa);
    double width = Math.sqrt(least / 2 / (least / 2 + kappa));
    while (true) {
      double half = StrictMath.atan(width * StrictMath.tan(Math.PI * (random.uniform() - 0.5)));
      double sine = StrictMath.sin(half);
      double c = least + kappa * sine * sine * 2;
      if (!(random.uniform() > c * StrictMath.exp(1 - c))) {
        return 2 * half;
      }
    }
  }

  /** Draws uniformly from the whole numbers from low to high, both included. */
  static double wholeBetween(double low, double high, Randomness random) {
    if (!(isWhole(low) && isWhole(high) && low <= high)) {
      return Double.NaN;
    }
    // A uniform number may have only 30 bits, so two are joined to reach all of a wide range.
    double fraction = (random.below(1 << 26) + random.uniform()) / (1 << 26);
    return Math.min(high, low + Math.floor(fraction * (high - low + 1)));
  }

  /**
   * Counts how many of n uniform numbers lie below p. Their median has a beta distribution, and
   * drawing it settles half of them, so the time grows as log n.
   */
  static double binomial(double trials, double probability, Randomness random) {
    if (!(isWhole(trials) && trials >= 0 && probability >= 0 && probability <= 1)) {
      return Double.NaN;
    } else if (probability > 0.5) {
      return trials - binomial(trials, 1 - probability, random);
    }
    double count = 0;
    double n = trials;
    double p = probability;
    while (n > FEW) {
      double rank = Math.ceil(n / 2);
      double median = 1 / (1 + gamma(n - rank + 1, random) / gamma(rank, random));
      if (median < p) {
        count += rank;
        n -= rank;
        p = (p - median) / (1 - median);
      } else {
        n = rank - 1;
        p /= median;
      }
    }
    for (int i = 0; i < n; i++) {
      count += random.uniform() < p ? 1 : 0;
    }
    return count;
  }

  /** Counts the rarer outcome, whose probability does not round to one. */
  static double binomialLogit(double trials, double logit, Randomness random) {
    double rarer = binomial(trials, StrictMath.exp(Logs.ofLogistic(-Math.abs(logit))), random);
    return logit > 0 ? trials - rarer : rarer;
  }

  /**
   * Counts the events of a unit Poisson process up to a time. The time of the m-th event has a
   * gamma distribution, and drawing it settles most of the count, so the time grows as log rate.
   */
  static double poisson(double rate, Randomness random) {
    if (!(rate >= 0) || Double.isInfinite(rate)) {
      return rate > 0 ? rate : Double.NaN;
    }
    double count = 0;
    double left = rate;
    while (left > FEW) {
      double events = Math.floor(0.875 * left);
      double time = gamma(events, random);
      if (time > left) {
        return count + binomial(events - 1, left / time, random);
      }
      count += events;
      left -= time;
    }
    for (left += StrictMath.log(random.uniform());
        left > 0;
        left += StrictMath.log(random.uniform())) {
      count++;
    }
    return count;
  }

  /** Draws a Poisson count whose rate has a gamma distribution. */
  static double negativeBinomial(double mean, double phi, Randomness random) {
    return mean >= 0 && phi > 0 ? poisson(gamma(phi, random) / phi * mean, random) : Double.NaN;
  }

  private static boolean isWhole(double x) {
    return Double.isFinite(x) && x == Math.floor(x);
  }
}
