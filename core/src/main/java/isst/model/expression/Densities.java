package isst.model.expression;

import isst.model.graph.Op;
import isst.model.prior.Family;
import isst.model.prior.StandardNormal;
import java.util.List;

/** The logarithms of probability densities and masses, constants included. */
final class Densities {
  /** Beyond this ν the two lgammas of Student's t cancel, and a series takes their place. */
  private static final double LARGE_NU = 1e4;

  private static final double LOG_PI = StrictMath.log(Math.PI);

  private Densities() {}

  /** A value, which may know its logarithms better than they could be computed from it. */
  interface Variate {
    Term value();

    default Term log() {
      return value().log();
    }

    /** log(1 − x). */
    default Term logOfComplement() {
      return value().negated().log1p();
    }
  }

  /** A family's log density anywhere: −∞ outside the support. */
  static Term logDensity(Family family, Term x, List<Term> parameters) {
    Term outside =
        switch (family.support()) {
          case LINE -> x.constant(0);
          case POSITIVE ->
              family == Family.GAMMA || family == Family.EXPONENTIAL
                  ? x.below(0)
                  : x.below(Double.MIN_NORMAL);
          case UNIT_INTERVAL -> x.below(0).plus(x.above(1));
          case BETWEEN_PARAMETERS -> x.below(parameters.get(0)).plus(parameters.get(1).below(x));
        };
    return impossibleIf(outside, inSupport(family, () -> x, parameters));
  }

  /** A family's log density at a value that is known to be in its support. */
  static Term inSupport(Family family, Variate variate, List<Term> parameters) {
    Term x = variate.value();
    Term a = parameters.get(0);
    Term b = parameters.get(parameters.size() - 1);
    return switch (family) {
      case UNIFORM -> b.minus(a).log().negated();
      case LOGUNIFORM -> b.log().minus(a.log()).log().negated().minus(variate.log());
      case NORMAL -> normal(x, a, b);
      case LOGNORMAL -> normal(variate.log(), a, b).minus(variate.log());
      case EXPONENTIAL -> a.log().minus(a.times(x));
      case GAMMA ->
          gammaConstant(a, b).plus(a.minus(1).timesOrZero(variate.log())).minus(b.times(x));
      case INV_GAMMA ->
          gammaConstant(a, b)
              .minus(a.plus(1).times(variate.log()))
              .minus(b.times(variate.log().negated().exp()));
      case BETA ->
          a.plus(b)
              .lgamma()
              .minus(a.lgamma())
              .minus(b.lgamma())
              .plus(a.minus(1).timesOrZero(variate.log()))
              .plus(b.minus(1).timesOrZero(variate.logOfComplement()));
      case CAUCHY -> b.log().plus(LOG_PI).negated().minus(log1pSquare(standardise(x, a, b)));
      case STUDENT_T -> studentT(x, a, parameters.get(1), b);
      case LAPLACE -> b.times(2).log().negated().minus(standardise(x, a, b).abs());
    };
  }

  static Term poisson(Term k, Term rate) {
    Term mass = k.timesOrZero(rate.log()).minus(rate).minus(k.plus(1).lgamma());
    return impossibleIf(isNoCount(k), impossibleIf(rate.below(0), mass));
  }

  static Term bernoulliLogit(Term k, Term logit) {
    Term against = k.times(2).complement().times(logit);
    Term small = against.abs().negated().exp();
    Term isLikely = against.below(0);
    Term mass = isLikely.choose(k.constant(0), against).plus(small.log1p()).negated();
    Term slope = isLikely.choose(small, k.constant(1)).over(k.constant(-1).minus(small));
    return impossibleIf(isNoCount(k).plus(k.above(1)), mass.withSlope(against, slope));
  }

  static Term binomial(Term k, Term n, Term p) {
    Term failures = n.minus(k);
    Term ways = n.plus(1).lgamma().minus(k.plus(1).lgamma()).minus(failures.plus(1).lgamma());
    Term mass = ways.plus(k.timesOrZero(p.log())).plus(failures.timesOrZero(p.negated().log1p()));
    return impossibleIf(
        isNoCount(k).plus(isNoCount(failures)), impossibleIf(p.below(0).plus(p.above(1)), mass));
  }

  /** Multiplies by the reciprocal, which the terms of a sum usually share. */
  static Term standardise(Term x, Term centre, Term scale) {
    return x.minus(centre).times(scale.reciprocal());
  }

  private static Term normal(Term x, Term mean, Term sd) {
    Term constant = sd.log().plus(StandardNormal.LOG_NORMALISER).negated();
    return constant.minus(standardise(x, mean, sd).halfSquare());
  }

  private static Term gammaConstant(Term shape, Term rate) {
    return shape.times(rate.log()).minus(shape.lgamma());
  }

  private static Term studentT(Term x, Term nu, Term centre, Term scale) {
    Term power = nu.plus(1).times(0.5);
    Term exact =
        power.lgamma().minus(nu.times(0.5).lgamma()).minus(nu.log().plus(LOG_PI).times(0.5));
    Term series = nu.reciprocal().times(-0.25).minus(StandardNormal.LOG_NORMALISER);
    Term constant = nu.above(LARGE_NU).choose(series, exact).minus(scale.log());
    Term width = scale.times(nu.apply(Op.SQRT));
    return constant.minus(power.times(log1pSquare(standardise(x, centre, width))));
  }

  private static Term log1pSquare(Term r) {
    Term square = r.times(r);
    return square.log1p().withSlope(r, r.times(2).over(square.plus(1)));
  }

  private static Term isNoCount(Term k) {
    return k.below(0).plus(k.apply(Op.FLOOR).below(k));
  }

  private static Term impossibleIf(Term condition, Term otherwise) {
    return condition.choose(condition.constant(Double.NEGATIVE_INFINITY), otherwise);
  }
}
