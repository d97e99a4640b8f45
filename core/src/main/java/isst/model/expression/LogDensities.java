package isst.model.expression;

import isst.model.graph.Op;
import isst.model.prior.Family;
import isst.model.prior.StandardNormal;
import java.util.List;

/** The logarithms of probability densities and masses, constants included. */
final class LogDensities {
  /**
   * Above this number of degrees of freedom, the two lgamma terms of Student's t nearly cancel, so
   * an asymptotic series replaces them.
   */
  private static final double LARGE_NU = 1e4;

  private static final double LOG_PI = StrictMath.log(Math.PI);

  private LogDensities() {}

  /** A value x. Implementations may compute log x and log(1 − x) more accurately than from x. */
  interface Variate {
    Expr value();

    default Expr log() {
      return value().log();
    }

    /** log(1 − x). */
    default Expr logOfComplement() {
      return value().negated().log1p();
    }
  }

  /** Returns a family's log density at any x, which is −∞ outside the support. */
  static Expr logDensity(Family family, Expr x, List<Expr> parameters) {
    Expr outside =
        switch (family.support()) {
          case LINE -> x.constant(0);
          case POSITIVE ->
              family == Family.GAMMA || family == Family.EXPONENTIAL || family == Family.WEIBULL
                  ? x.below(0)
                  : x.below(Double.MIN_NORMAL);
          case UNIT_INTERVAL -> x.below(0).plus(x.above(1));
          case BETWEEN_PARAMETERS -> x.below(parameters.get(0)).plus(parameters.get(1).below(x));
        };
    return impossibleIf(outside, inSupport(family, () -> x, parameters));
  }

  /** A family's log density at a value that is known to be in its support. */
  static Expr inSupport(Family family, Variate variate, List<Expr> parameters) {
    Expr x = variate.value();
    Expr a = parameters.get(0);
    Expr b = parameters.get(parameters.size() - 1);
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
      case WEIBULL -> {
        Expr log = variate.log().minus(b.log());
        yield a.log().minus(b.log()).plus(a.minus(1).timesOrZero(log)).minus(a.times(log).exp());
      }
      case VON_MISES -> {
        Expr sine = x.minus(a).times(0.5).apply(Op.SIN);
        yield sine.times(sine).times(b.times(-2)).minus(b.apply(Op.VON_MISES_NORMALISER));
      }
    };
  }

  /**
   * Returns (x − centre) / scale. It multiplies by 1 / scale, which a sum's terms usually share.
   */
  static Expr standardise(Expr x, Expr centre, Expr scale) {
    return x.minus(centre).times(scale.reciprocal());
  }

  private static Expr normal(Expr x, Expr mean, Expr sd) {
    Expr constant = sd.log().plus(StandardNormal.LOG_NORMALISER).negated();
    return constant.minus(standardise(x, mean, sd).halfSquare());
  }

  private static Expr gammaConstant(Expr shape, Expr rate) {
    return shape.times(rate.log()).minus(shape.lgamma());
  }

  private static Expr studentT(Expr x, Expr nu, Expr centre, Expr scale) {
    Expr power = nu.plus(1).times(0.5);
    Expr exact =
        power.lgamma().minus(nu.times(0.5).lgamma()).minus(nu.log().plus(LOG_PI).times(0.5));
    Expr series = nu.reciprocal().times(-0.25).minus(StandardNormal.LOG_NORMALISER);
    Expr constant = nu.above(LARGE_NU).choose(series, exact).minus(scale.log());
    Expr width = scale.times(nu.apply(Op.SQRT));
    return constant.minus(power.times(log1pSquare(standardise(x, centre, width))));
  }

  private static Expr log1pSquare(Expr r) {
    Expr square = r.times(r);
    return square.log1p().withSlope(r, r.times(2).over(square.plus(1)));
  }

  static Expr impossibleIf(Expr condition, Expr otherwise) {
    return condition.choose(condition.constant(Double.NEGATIVE_INFINITY), otherwise);
  }
}
