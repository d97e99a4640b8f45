package isst.model.prior;

import isst.model.Randomness;
import isst.model.prior.Family.Support;

/**
 * A prior with numeric parameters, truncated to bounds that lie within its support.
 *
 * <p>It works with x, log x or the log odds of x, whichever ranges over all real numbers. That
 * variable follows a standard distribution, shifted and scaled.
 */
public final class BoundedPrior {
  /** Draws are clamped to this magnitude. Only extremely heavy tails exceed it. */
  private static final double MAX_MAGNITUDE = 1e300;

  /**
   * A prior with a shape counts as having no mass between its bounds if the log mass is below this.
   * That logarithm is part of the evidence, and its rounding error grows with its size.
   */
  private static final double LEAST_LOG_MASS = -5e4;

  private final boolean hasShape;
  private final Support support;
  private final Interval bounds;
  private final Distribution standard;
  private final double shift;
  private final double scale;

  /**
   * The lower bound on the scale of the standard distribution. {@link #high} is the upper bound.
   */
  private final double low;

  private final double high;

  /** Creates a prior. It tolerates parameters that have overflowed or underflowed. */
  public BoundedPrior(Family family, double[] parameters, Interval bounds) {
    support = family.support();
    hasShape =
        switch (family) {
          case GAMMA, INV_GAMMA, BETA, STUDENT_T -> true;
          default -> false;
        };
    this.bounds = bounds;
    double first = parameters.length == 0 ? 0 : parameters[0];
    double last = parameters.length == 0 ? 0 : parameters[parameters.length - 1];
    standard =
        switch (family) {
          case UNIFORM, LOGUNIFORM, NORMAL, LOGNORMAL -> new Distributions.Normal();
          case CAUCHY -> new Distributions.Cauchy();
          case LAPLACE -> new Distributions.Laplace();
          case STUDENT_T -> new Distributions.StandardT(shape(first));
          case VON_MISES -> new Distributions.VonMises(last);
          case EXPONENTIAL, WEIBULL -> new Distributions.LogGamma(1, false);
          case GAMMA -> new Distributions.LogGamma(shape(first), false);
          case INV_GAMMA -> new Distributions.LogGamma(shape(first), true);
          case BETA -> new Distributions.LogitBeta(shape(first), shape(last));
        };
    shift =
        switch (family) {
          case NORMAL, LOGNORMAL, CAUCHY, LAPLACE, VON_MISES -> first;
          case STUDENT_T -> parameters[1];
          case EXPONENTIAL, GAMMA -> -StrictMath.log(last);
          case INV_GAMMA, WEIBULL -> StrictMath.log(last);
          case UNIFORM, LOGUNIFORM, BETA -> 0;
        };
    scale =
        switch (family) {
          case NORMAL, LOGNORMAL, CAUCHY, LAPLACE, STUDENT_T -> last;
          case WEIBULL -> 1 / first;
          default -> 1;
        };
    low = standardise(bounds.lower());
    high = standardise(bounds.upper());
  }

  /** Clamps a shape parameter that has overflowed or underflowed. */
  private static double shape(double value) {
    return value > 1e-300 ? Math.min(value, 1e300) : 1e-300;
  }

  private double standardise(double x) {
    double y =
        switch (support) {
          case LINE -> x;
          case POSITIVE -> x == 0 ? Double.NEGATIVE_INFINITY : StrictMath.log(x);
          case UNIT_INTERVAL -> StrictMath.log(x / (1 - x));
          // A uniform or log-uniform prior is an untruncated standard normal on the unconstrained
          // scale, so its bounds map to ±∞.
          case BETWEEN_PARAMETERS ->
              x == bounds.lower() ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        };
    return Double.isInfinite(y) ? y : (y - shift) / scale;
  }

  /** Returns the log of the prior's mass between the bounds. Not for (log-)uniform priors. */
  public double logMass() {
    double logMass = standard.logMass(low, high);
    return hasShape && logMass < LEAST_LOG_MASS ? Double.NEGATIVE_INFINITY : logMass;
  }

  /** Draws a value, and returns it on the unconstrained scale that {@link Interval} defines. */
  public double draw(Randomness random) {
    if (support == Support.BETWEEN_PARAMETERS && bounds.hasWalls()) {
      return inside(bounds.lower() + random.uniform() * (bounds.upper() - bounds.lower()));
    }
    double z =
        support == Support.BETWEEN_PARAMETERS
            ? standard.draw(random)
            : unconstrain(shift + scale * standard.drawBetween(low, high, random));
    return Double.isNaN(z) ? 0 : Math.max(-MAX_MAGNITUDE, Math.min(MAX_MAGNITUDE, z));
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

  /** Clamps x strictly inside the bounds. A value that rounds to a bound would map to infinity. */
  private double inside(double x) {
    return Math.max(Math.nextUp(bounds.lower()), Math.min(Math.nextDown(bounds.upper()), x));
  }
}
