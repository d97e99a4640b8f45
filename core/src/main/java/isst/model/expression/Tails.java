package isst.model.expression;

import isst.model.graph.Op;
import isst.model.prior.BoundedPrior;
import isst.model.prior.Family;
import isst.model.prior.Interval;
import isst.model.prior.StandardNormal;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Distribution functions, and the share of a prior that its bounds leave, as nodes of a graph. */
final class Tails {
  private static final double LOG_HALF = StrictMath.log(0.5);

  private Tails() {}

  /** Returns Φ(z) where z is negative, and Φ(z) − 1 elsewhere: whichever keeps its digits. */
  static Term normalFromNearerEnd(Term z) {
    Term bell = z.halfSquare().negated().exp();
    Term tail = bell.times(z.abs().apply(Op.SCALED_NORMAL_TAIL));
    Term slope = bell.times(StrictMath.exp(-StandardNormal.LOG_NORMALISER));
    return z.below(0).choose(tail, tail.negated()).withSlope(z, slope);
  }

  /** Returns log P(Z &gt; u) for a standard normal Z. */
  static Term normalLogAbove(Term u) {
    Term scaled = u.abs().apply(Op.SCALED_NORMAL_TAIL);
    Term bell = u.halfSquare().negated().exp();
    Term tail = bell.times(scaled);
    Term isLarge = u.below(0);
    Term hazard = isLarge.choose(bell.over(tail.complement()), scaled.reciprocal());
    return isLarge
        .choose(tail.negated().log1p(), scaled.log().minus(u.halfSquare()))
        .withSlope(u, hazard.times(-StrictMath.exp(-StandardNormal.LOG_NORMALISER)));
  }

  /**
   * Returns the logarithm of a prior's mass between bounds that lie within its support, unless that
   * depends on the coordinates through an incomplete gamma or beta function.
   */
  static Optional<Term> logMass(Family family, List<Term> parameters, Term lower, Term upper) {
    boolean line = family.support() == Family.Support.LINE;
    boolean cutBelow = !lower.is(line ? Double.NEGATIVE_INFINITY : 0);
    boolean cutAbove = !upper.is(family == Family.BETA ? 1 : Double.POSITIVE_INFINITY);
    if (!cutBelow && !cutAbove) {
      return Optional.of(lower.constant(0));
    }
    if (lower.isConstant()
        && upper.isConstant()
        && parameters.stream().allMatch(Term::isConstant)) {
      double[] values = parameters.stream().mapToDouble(term -> term.node().value).toArray();
      Interval bounds = new Interval(lower.node().value, upper.node().value);
      return Optional.of(lower.constant(new BoundedPrior(family, values, bounds).logMass()));
    }
    Term scale = parameters.get(parameters.size() - 1);
    if (family == Family.EXPONENTIAL) {
      Term kept = cutAbove ? logOfComplement(lower.minus(upper).times(scale)) : lower.constant(0);
      return Optional.of(kept.minus(scale.timesOrZero(lower)));
    } else if (!line && family != Family.LOGNORMAL) {
      return Optional.empty();
    }
    Term centre = parameters.get(parameters.size() - 2);
    Term from = line ? lower : lower.log();
    Term to = line ? upper : upper.log();
    if (cutBelow != cutAbove && centre.equals(cutBelow ? from : to)) {
      return Optional.of(lower.constant(LOG_HALF));
    }
    Term a = Densities.standardise(from, centre, scale);
    Term b = Densities.standardise(to, centre, scale);
    return logAbove(family)
        .map(
            tail ->
                cutBelow && cutAbove
                    ? logBetween(tail, a, b)
                    : tail.apply(cutBelow ? a : b.negated()));
  }

  private static Optional<UnaryOperator<Term>> logAbove(Family family) {
    return switch (family) {
      case NORMAL, LOGNORMAL -> Optional.of(Tails::normalLogAbove);
      case CAUCHY -> Optional.of(u -> u.constant(1).apply(Op.ATAN2, u).times(1 / Math.PI).log());
      case LAPLACE ->
          Optional.of(
              u -> u.below(0).choose(u.exp().times(-0.5).log1p(), u.negated().plus(LOG_HALF)));
      default -> Optional.empty();
    };
  }

  /** For a symmetric distribution, mirrored so that the interval lies where the tails are small. */
  private static Term logBetween(UnaryOperator<Term> logAbove, Term a, Term b) {
    Term mirror = a.plus(b).below(0);
    Term whole = logAbove.apply(mirror.choose(b.negated(), a));
    Term beyond = logAbove.apply(mirror.choose(a.negated(), b));
    return whole.plus(logOfComplement(beyond.minus(whole)));
  }

  private static Term logOfComplement(Term logP) {
    return logP.apply(Op.EXPM1).negated().log();
  }
}
