package isst.model.prior;

/**
 * The density of the log odds of a beta variable x with shapes a and b, which is xᵃ (1 − x)ᵇ / B(a,
 * b). The gamma, Poisson, binomial and negative binomial distributions all reduce to it.
 *
 * <p>Its argument is the <i>offset</i> t of the log odds from their mode, log(a / b). An offset
 * keeps its digits however narrow the peak, and swapping the shapes negates it. With b = ∞, t is
 * log(X / a) for a gamma variable X of shape a and unit rate.
 *
 * <p>The density is computed in Loader's form, as Stirling remainders and a deviance, so no large
 * terms cancel.
 */
public final class BetaDensity {
  /** Below this size of x, eˣ − 1 − x is computed from {@link #excessSeries}. */
  public static final double SERIES_LIMIT = 0.02;

  private static final double[] EXCESS_SERIES = {
    1.0 / 40320, 1.0 / 5040, 1.0 / 720, 1.0 / 120, 1.0 / 24, 1.0 / 6, 1.0 / 2
  };

  private BetaDensity() {}

  /** The Taylor series of (eˣ − 1 − x) / x², highest power first. */
  public static double[] excessSeries() {
    return EXCESS_SERIES.clone();
  }

  /** Returns the log density. It returns NaN at once if a shape is not above zero. */
  public static double log(double a, double b, double t) {
    return accepts(a, b, t) ? logPeak(a, b) - deviance(a, b, t) : Double.NaN;
  }

  /** Returns the log density at its mode. */
  static double logPeak(double a, double b) {
    double remainders =
        Gammas.stirlingRemainder(a + b) - Gammas.stirlingRemainder(a) - Gammas.stirlingRemainder(b);
    return StrictMath.log(curvature(a, b)) / 2 - StandardNormal.LOG_NORMALISER + remainders;
  }

  /** Returns the derivative of the log density in t, which is a − (a + b) x. */
  public static double slope(double a, double b, double t) {
    if (!accepts(a, b, t)) {
      return Double.NaN;
    }
    return a <= b
        ? -a * StrictMath.expm1(logRatio(a, b, t))
        : b * StrictMath.expm1(logRatio(b, a, -t));
  }

  /** Returns the derivative of the log density in a, with x held fixed. */
  public static double shapeSlope(double a, double b, double t) {
    return accepts(a, b, t) ? logRatio(a, b, t) + Gammas.digammaExcess(a, b) : Double.NaN;
  }

  static boolean accepts(double a, double b, double t) {
    return a > 0 && b > 0 && Math.min(a, b) < Double.POSITIVE_INFINITY && !Double.isNaN(t);
  }

  /** Returns minus the second derivative of the log density at its mode, a b / (a + b). */
  static double curvature(double a, double b) {
    double small = Math.min(a, b);
    return small / (1 + small / Math.max(a, b));
  }

  /** Returns how far the log density lies below its peak. */
  static double deviance(double a, double b, double t) {
    return weightedExcess(a, logRatio(a, b, t)) + weightedExcess(b, logRatio(b, a, -t));
  }

  /** Returns the logarithm of x over its mean, a / (a + b). */
  static double logRatio(double a, double b, double t) {
    if (Double.isInfinite(a) || Double.isInfinite(b)) {
      return a > b ? 0 : t;
    }
    double change = StrictMath.expm1(-t) / (1 + a / b);
    if (change > -0.5 && change < Double.POSITIVE_INFINITY) {
      return -StrictMath.log1p(change);
    }
    double logA = StrictMath.log(a);
    double logB = StrictMath.log(b) - t;
    return StrictMath.log(a + b) - Math.max(logA, logB) + Logs.ofLogistic(Math.abs(logA - logB));
  }

  /** Returns eˣ − 1 − x. */
  static double excess(double x) {
    if (!(Math.abs(x) < SERIES_LIMIT)) {
      return x == Double.POSITIVE_INFINITY ? x : StrictMath.expm1(x) - x;
    }
    double sum = 0;
    for (double coefficient : EXCESS_SERIES) {
      sum = sum * x + coefficient;
    }
    return sum * x * x;
  }

  private static double weightedExcess(double shape, double logRatio) {
    return shape == 0 || logRatio == 0 ? 0 : shape * excess(logRatio);
  }
}
