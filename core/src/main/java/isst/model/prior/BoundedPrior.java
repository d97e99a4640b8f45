package isst.model.prior;

import isst.model.Randomness;
import isst.model.prior.Family.Support;

/**
 * A named prior with numbers for its parameters, cut to bounds that lie within its support.
 *
 * <p>It works with x, log x or the log odds of x, whichever fills the line. That variable is a
 * standard distribution, shifted and scaled.
 */
public final class BoundedPrior {
  /** Draws beyond this, which only absurdly heavy tails give, are moved to it. */
  private static final double LARGEST = 1e300;

  private final Support support;
  private final Interval bounds;
  private final Distribution standard;
  private final double shift;
  private final double scale;

  /** The bounds, in terms of the standard distribution. */
  private final double low;

  private final double high;

  /** Creates a prior. Parameters that have overflowed or underflowed do it no harm. */
  public BoundedPrior(Family family, double[] parameters, Interval bounds) {
    support = family.support();
    this.bounds = bounds;
    double first = parameters.length == 0 ? 0 : parameters[0];
    double last = parameters.length == 0 ? 0 : parameters[parameters.length - 1];
    standard =
        switch (family) {
          case UNIFORM, LOGUNIFORM, NORMAL, LOGNORMAL -> new Distributions.Normal();
          case CAUCHY -> new Distributions.Cauchy();
          case LAPLACE -> new Distributions.Laplace();
          case STUDENT_T -> new Distributions.StudentT(shape(first));
          case EXPONENTIAL -> new Distributions.LogGamma(1, false);
          case GAMMA -> new Distributions.LogGamma(shape(first), false);
          case INV_GAMMA -> new Distributions.LogGamma(shape(first), true);
          case BETA -> new Distributions.LogitBeta(shape(first), shape(last));
        };
    shift =
        switch (family) {
          case NORMAL, LOGNORMAL, CAUCHY, LAPLACE -> first;
          case STUDENT_T -> parameters[1];
          case EXPONENTIAL, GAMMA -> -StrictMath.log(last);
          case INV_GAMMA -> StrictMath.log(last);
          case UNIFORM, LOGUNIFORM, BETA -> 0;
        };
    scale = support == Support.LINE || family == Family.LOGNORMAL ? last : 1;
    low = standardise(bounds.lower());
    high = standardise(bounds.upper());
  }

  /** Keeps a shape where the incomplete gamma and beta functions converge soon. */
  private static double shape(double value) {
    return value > 1e-300 ? Math.min(value, 1e12) : 1e-300;
  }

  private double standardise(double x) {
    double y =
        switch (support) {
          case LINE -> x;
          case POSITIVE -> x == 0 ? Double.NEGATIVE_INFINITY : StrictMath.log(x);
          case UNIT_INTERVAL -> StrictMath.log(x / (1 - x));
          // A flat prior is a standard normal on the line, whatever its bounds.
          case BETWEEN_PARAMETERS ->
              x == bounds.lower() ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        };
    return Double.isInfinite(y) ? y : (y - shift) / scale;
  }

  /** The logarithm of the share of the prior that lies between the bounds. Not for a flat one. */
  public double logMass() {
    return standard.logMass(low, high);
  }

  /** Draws a value, and returns its place on the line that {@link Interval} maps it to. */
  public double draw(Randomness random) {
    double z =
        support == Support.BETWEEN_PARAMETERS
            ? standard.draw(random)
            : unconstrain(shift + scale * standard.drawBetween(low, high, random));
    return Double.isNaN(z) ? 0 : Math.max(-LARGEST, Math.min(LARGEST, z));
  }

  private double unconstrain(double y) {
    double lower = bounds.lower();
    double upper = bounds.upper();
    if (support == Support.LINE) {
      return bounds.unconstrain(inside(y));
    } else if (lower == 0 && upper == Double.POSITIVE_INFINITY) {
      return y;
    }
    boolean odds = support == Support.UNIT_INTERVAL;
    double logX = odds ? Logs.ofLogistic(y) : y;
    double x = inside(StrictMath.exp(logX));
    return bounds.unconstrain(
        lower == 0 ? logX : StrictMath.log(x - lower),
        odds && upper == 1 ? Logs.ofLogistic(-y) : StrictMath.log(upper - x));
  }

  /** Rounding can put a value on a bound, which is infinitely far away on the line. */
  private double inside(double x) {
    return Math.max(Math.nextUp(bounds.lower()), Math.min(Math.nextDown(bounds.upper()), x));
  }
}
