package isst.model.expression;

import isst.model.graph.Op;
import isst.model.prior.BoundedPrior;
import isst.model.prior.Family;
import isst.model.prior.Interval;
import isst.model.prior.StandardNormal;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Builds graph nodes for cumulative distribution functions and the mass of truncated priors. */
final class Tails {
  private static final double LOG_HALF = StrictMath.log(0.5);

  private Tails() {}

  /** Returns the normal CDF Φ(z) for negative z, and Φ(z) − 1 otherwise, to avoid cancellation. */
  static Expr normalFromNearerEnd(Expr z) {
    Expr bell = z.halfSquare().negated().exp();
    Expr tail = bell.times(z.abs().apply(Op.SCALED_NORMAL_TAIL));
    Expr slope = bell.times(StrictMath.exp(-StandardNormal.LOG_NORMALISER));
    return z.below(0).choose(tail, tail.negated()).withSlope(z, slope);
  }

  /** Returns log P(Z &gt; u) for a standard normal Z. */
  static Expr normalLogSurvival(Expr u) {
    Expr scaled = u.abs().apply(Op.SCALED_NORMAL_TAIL);
    Expr bell = u.halfSquare().negated().exp();
    Expr tail = bell.times(scaled);
    Expr isLarge = u.below(0);
    Expr hazard = isLarge.choose(bell.over(tail.complement()), scaled.reciprocal());
    return isLarge
        .choose(tail.negated().log1p(), scaled.log().minus(u.halfSquare()))
        .withSlope(u, hazard.times(-StrictMath.exp(-StandardNormal.LOG_NORMALISER)));
  }

  /**
   * Returns the logarithm of a prior's mass between bounds that lie within its support. Returns
   * empty if that needs an incomplete gamma or beta function of the coordinates.
   */
  static Optional<Expr> logMass(Family family, List<Expr> parameters, Expr lower, Expr upper) {
    boolean line = family.support() == Family.Support.LINE;
    boolean cutBelow = !lower.is(line ? Double.NEGATIVE_INFINITY : 0);
    boolean cutAbove = !upper.is(family == Family.BETA ? 1 : Double.POSITIVE_INFINITY);
    if (!cutBelow && !cutAbove) {
      return Optional.of(lower.constant(0));
    }
    if (lower.isConstant()
        && upper.isConstant()
        && parameters.stream().allMatch(Expr::isConstant)) {
      double[] values = parameters.stream().mapToDouble(term -> term.node().value).toArray();
      Interval bounds = new Interval(lower.node().value, upper.node().value);
      return Optional.of(lower.constant(new BoundedPrior(family, values, bounds).logMass()));
    }
    Expr scale = parameters.get(parameters.size() - 1);
    if (family == Family.EXPONENTIAL) {
      Expr kept = cutAbove ? logOfComplement(lower.minus(upper).times(scale)) : lower.constant(0);
      return Optional.of(kept.minus(scale.timesOrZero(lower)));
    } else if (family == Family.WEIBULL) {
      Expr start = cutBelow ? lower.over(scale).apply(Op.POW, parameters.get(0)) : lower;
      Expr end = upper.over(scale).apply(Op.POW, parameters.get(0));
      Expr kept = cutAbove ? logOfComplement(start.minus(end)) : lower.constant(0);
      return Optional.of(kept.minus(start));
    } else if (!line && family != Family.LOGNORMAL) {
      return Optional.empty();
    }
    Expr centre = parameters.get(parameters.size() - 2);
    Expr from = line ? lower : lower.log();
    Expr to = line ? upper : upper.log();
    if (cutBelow != cutAbove && centre.equals(cutBelow ? from : to)) {
      return Optional.of(lower.constant(LOG_HALF));
    }
    Expr a = LogDensities.standardise(from, centre, scale);
    Expr b = LogDensities.standardise(to, centre, scale);
    return logSurvival(family)
        .map(
            tail ->
                cutBelow && cutAbove
                    ? logBetween(tail, a, b)
                    : tail.apply(cutBelow ? a : b.negated()));
  }

  private static Optional<UnaryOperator<Expr>> logSurvival(Family family) {
    return switch (family) {
      case NORMAL, LOGNORMAL -> Optional.of(Tails::normalLogSurvival);
      case CAUCHY -> Optional.of(u -> u.constant(1).apply(Op.ATAN2, u).times(1 / Math.PI).log());
      case LAPLACE ->
          Optional.of(
              u -> u.below(0).choose(u.exp().times(-0.5).log1p(), u.negated().plus(LOG_HALF)));
      default -> Optional.empty();
    };
  }

  /**
   * Returns log P(a &lt; X &lt; b) for a symmetric distribution. It reflects the interval into the
   * upper tail, where the survival probabilities are small and their difference is accurate.
   */
  private static Expr logBetween(UnaryOperator<Expr> logSurvival, Expr a, Expr b) {
    Expr mirror = a.plus(b).below(0);
    Expr whole = logSurvival.apply(mirror.choose(b.negated(), a));
    Expr beyond = logSurvival.apply(mirror.choose(a.negated(), b));
    return whole.plus(logOfComplement(beyond.minus(whole)));
  }

  private static Expr logOfComplement(Expr logP) {
    return logP.apply(Op.EXPM1).negated().log();
  }
}
