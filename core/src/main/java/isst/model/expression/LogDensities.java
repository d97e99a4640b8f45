package isst.model.expression;

import isst.model.expression.Expr.Slope;
import isst.model.graph.Op;
import isst.model.prior.Family;
import isst.model.prior.StandardNormal;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The logarithms of probability densities, constants included. */
final class LogDensities {
  /** Above this shape, the terms of a textbook gamma or beta density cancel too many digits. */
  private static final double LARGE_SHAPE = 1000;

  /** Below this sd, the rounding of log x shows in a lognormal density or tail. */
  private static final double NARROW_SD = 0.01;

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

    /** (log x − mu) / sd. */
    default Expr standardiseLog(Expr mu, Expr sd) {
      return standardise(log(), mu, sd);
    }
  }

  /** A value that is exact, whereas a bounded coordinate is rounded from its logarithm. */
  record Exact(Expr value) implements Variate {
    @Override
    public Expr standardiseLog(Expr mu, Expr sd) {
      Expr isNarrow = sd.below(NARROW_SD);
      Expr zero = sd.constant(0);
      // The correction of data is folded. That of a varying value returns at once if it is given 0.
      Supplier<Expr> correction =
          () ->
              (value.node().isKnown() ? value : isNarrow.choose(value, zero))
                  .apply(Op.LOG_ERROR, log());
      return log().minus(mu).plus(isNarrow.choose(correction, () -> zero)).times(sd.reciprocal());
    }
  }

  /** Returns a family's log density at any x, which is −∞ outside the support. */
  static Expr logDensity(Family family, Expr x, List<Expr> parameters) {
    Expr outside =
        switch (family.support()) {
          case LINE -> x.constant(0);
          case POSITIVE -> family.includesZero() ? x.below(0) : x.below(Double.MIN_NORMAL);
          case UNIT_INTERVAL -> x.below(0).plus(x.above(1));
          case BETWEEN_PARAMETERS ->
              x.below(parameters.get(0))
                  .plus(parameters.get(1).below(x))
                  .plus(parameters.get(1).atMost(parameters.get(0)));
        };
    Expr isAtPole =
        Demands.isAtPole(family, Stream.concat(Stream.of(x), parameters.stream()).toList());
    return impossibleIf(outside.plus(isAtPole), inSupport(family, new Exact(x), parameters));
  }

  /** A family's log density at a value that is known to be in its support. */
  static Expr inSupport(Family family, Variate variate, List<Expr> parameters) {
    Expr x = variate.value();
    Expr a = parameters.get(0);
    Expr b = parameters.get(parameters.size() - 1);
    return switch (family) {
      case UNIFORM -> b.minus(a).log().negated();
      case LOGUNIFORM -> Elementary.logRatio(b, b.log(), a).log().negated().minus(variate.log());
      case NORMAL -> normal(standardise(x, a, b), b);
      case LOGNORMAL -> normal(variate.standardiseLog(a, b), b).minus(variate.log());
      case EXPONENTIAL -> a.log().minus(a.times(x));
      case GAMMA -> gamma(variate, a, b);
      case INV_GAMMA -> inverseGamma(variate, a, b);
      case BETA -> beta(variate, a, b);
      case CAUCHY -> b.log().plus(LOG_PI).negated().minus(log1pSquare(standardise(x, a, b)));
      case STUDENT_T -> studentT(x, a, parameters.get(1), b);
      case LAPLACE -> b.times(2).log().negated().minus(standardise(x, a, b).abs());
      case WEIBULL -> weibull(variate, a, b);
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

  private static Expr normal(Expr z, Expr sd) {
    return sd.log().plus(StandardNormal.LOG_NORMALISER).negated().minus(z.halfSquare());
  }

  private static Expr gamma(Variate x, Expr shape, Expr rate) {
    Expr isLarge = shape.above(LARGE_SHAPE);
    return isLarge.choose(
        () -> fromLogOdds(BetaForm.ofGamma(x, shape, rate).where(isLarge), x.log()),
        () ->
            gammaConstant(shape, rate)
                .plus(shape.minus(1).timesOrZero(x.log()))
                .minus(rate.times(x.value())));
  }

  private static Expr inverseGamma(Variate x, Expr shape, Expr scale) {
    Expr isLarge = shape.above(LARGE_SHAPE);
    return isLarge.choose(
        () -> fromLogOdds(BetaForm.ofInverseGamma(x, shape, scale).where(isLarge), x.log()),
        () ->
            gammaConstant(shape, scale)
                .minus(shape.plus(1).times(x.log()))
                .minus(scale.times(x.log().negated().exp())));
  }

  private static Expr gammaConstant(Expr shape, Expr rate) {
    return shape.times(rate.log()).minus(shape.lgamma());
  }

  private static Expr beta(Variate x, Expr a, Expr b) {
    Expr isLarge = a.apply(Op.MIN, b).above(LARGE_SHAPE);
    return isLarge.choose(
        () ->
            fromLogOdds(BetaForm.ofBeta(x, a, b).where(isLarge), x.log().plus(x.logOfComplement())),
        () ->
            a.minus(1)
                .timesOrZero(x.log())
                .plus(b.minus(1).timesOrZero(x.logOfComplement()))
                .minus(a.apply(Op.LOG_BETA, b)));
  }

  /** Changes the variable from the log odds to x. At the ends of the support both terms are −∞. */
  private static Expr fromLogOdds(BetaForm form, Expr logJacobian) {
    return impossibleIf(
        logJacobian.abs().above(Double.MAX_VALUE), form.logDensity().minus(logJacobian));
  }

  private static Expr weibull(Variate x, Expr shape, Expr scale) {
    Expr log = Elementary.logRatio(x.value(), x.log(), scale);
    Expr hazard = shape.times(log).exp();
    Expr excess = Elementary.expm1(shape.times(log));
    // The first form keeps a small hazard, and the second keeps the 1 beside a huge shape.
    Supplier<Expr> logSlope =
        () ->
            hazard
                .below(0.5)
                .choose(
                    shape.minus(1).minus(shape.times(hazard)),
                    shape.times(excess).plus(1).negated());
    return shape
        .log()
        .minus(scale.log())
        .plus(shape.minus(1).timesOrZero(log))
        .minus(hazard)
        .withSlopes(
            new Slope(x.log(), logSlope),
            new Slope(scale.log(), () -> shape.times(excess)),
            new Slope(shape, () -> shape.reciprocal().minus(log.times(excess))));
  }

  private static Expr studentT(Expr x, Expr nu, Expr centre, Expr scale) {
    Expr z = standardise(x, centre, scale);
    Expr square = z.times(z);
    Expr half = nu.times(0.5);
    Expr constant =
        half.apply(Op.LOG_BETA, x.constant(0.5)).plus(nu.log().times(0.5)).plus(scale.log());
    Expr inverse = nu.plus(square).reciprocal();
    Expr weight = nu.plus(1).times(inverse);
    Expr excess = square.complement().times(inverse);
    // For a large nu, the derivatives of the terms are of order 1 / nu, and their sum of 1 / nu².
    Supplier<Expr> halfSlope =
        () ->
            digammaExcess(half, x.constant(0.5), Op.STIRLING_DECLINE)
                .minus(Elementary.log1pShortfall(excess, Elementary.logRatio(excess, weight)));
    return constant
        .negated()
        .minus(half.plus(0.5).times(square.times(nu.reciprocal()).log1p()))
        .withSlopes(
            new Slope(x.minus(centre), () -> weight.times(z).times(scale.reciprocal().negated())),
            new Slope(scale.log(), () -> excess.times(nu.negated())),
            new Slope(half, halfSlope));
  }

  /**
   * Returns ψ(x + h) − ψ(x) − log(1 + h / x), where ψ is the digamma function.
   *
   * @param decline the form of {@link Op#STIRLING_DECLINE} to apply to x + h
   */
  static Expr digammaExcess(Expr x, Expr h, Op decline) {
    Expr sum = x.plus(h);
    return h.times(x.reciprocal().times(0.5))
        .minus(sum.apply(decline))
        .over(sum)
        .plus(x.apply(Op.STIRLING_DECLINE).over(x));
  }

  private static Expr log1pSquare(Expr r) {
    Expr square = r.times(r);
    return square.log1p().withSlope(r, r.times(2).over(square.plus(1)));
  }

  static Expr impossibleIf(Expr condition, Expr otherwise) {
    return condition.choose(condition.constant(Double.NEGATIVE_INFINITY), otherwise);
  }
}
