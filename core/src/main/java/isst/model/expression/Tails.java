package isst.model.expression;

import isst.model.graph.Op;
import isst.model.prior.BoundedPrior;
import isst.model.prior.Family;
import isst.model.prior.Interval;
import isst.model.prior.StandardNormal;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Builds graph nodes for the normal distribution function and the mass of truncated priors. */
final class Tails {
  static final double LOG_HALF = StrictMath.log(0.5);

  private Tails() {}

  /** Returns the normal CDF Φ(z) for negative z, and Φ(z) − 1 otherwise, to avoid cancellation. */
  static Expr normalFromNearerEnd(Expr z) {
    Expr bell = z.halfSquare().negated().exp();
    Expr tail = bell.times(z.abs().apply(Op.SCALED_NORMAL_TAIL));
    Expr slope = bell.times(StrictMath.exp(-StandardNormal.LOG_NORMALISER));
    return z.below(0).choose(tail, tail.negated()).withSlope(z, slope);
  }

  /** Returns the normal CDF Φ(z). */
  static Expr normalCumulative(Expr z) {
    return normalFromNearerEnd(z).plus(z.below(0).complement());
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
      Expr start =
          cutBelow ? Cumulatives.weibullLogHazard(lower, parameters.get(0), scale).exp() : lower;
      Expr end = Cumulatives.weibullLogHazard(upper, parameters.get(0), scale).exp();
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
    if (family == Family.STUDENT_T || family == Family.VON_MISES) {
      return Optional.empty();
    }
    Expr a = LogDensities.standardise(from, centre, scale);
    Expr b = LogDensities.standardise(to, centre, scale);
    UnaryOperator<Expr> tail = u -> Cumulatives.logSurvival(family, u);
    return Optional.of(
        cutBelow && cutAbove ? logBetween(tail, a, b) : tail.apply(cutBelow ? a : b.negated()));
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
    return Elementary.logOneMinusExp(logP.negated(), logP.negated().log());
  }
}
