package isst.model.expression;

import isst.model.expression.Expr.Slope;
import isst.model.expression.LogDensities.Variate;
import isst.model.graph.Op;
import isst.model.prior.BetaDensity;

/**
 * A value of a beta or gamma variable in the terms of {@link BetaDensity}, whose functions stay
 * accurate at any shapes, but run one lane at a time.
 *
 * @param logOdds the log odds, or the logarithm of a gamma variable. Only its gradient is used.
 * @param offset the log odds measured from their mode. Only its value is used.
 */
record BetaForm(Expr a, Expr b, Expr logOdds, Expr offset) {
  static BetaForm ofGamma(Variate variate, Expr shape, Expr rate) {
    Expr x = variate.value();
    Expr log = variate.log().plus(rate.log());
    Expr difference = x.timesPlus(rate, shape.negated());
    return ofGamma(
        shape, log, Elementary.logRatio(x.times(rate), shape, difference, log.minus(shape.log())));
  }

  static BetaForm ofGamma(Expr shape, Expr log, Expr offset) {
    return new BetaForm(shape, shape.constant(Double.POSITIVE_INFINITY), log, offset);
  }

  static BetaForm ofInverseGamma(Variate variate, Expr shape, Expr scale) {
    Expr x = variate.value();
    Expr log = scale.log().minus(variate.log());
    Expr difference = x.timesPlus(shape.negated(), scale);
    Expr offset = Elementary.logRatio(scale, x.times(shape), difference, log.minus(shape.log()));
    return ofGamma(shape, log, offset).mirrored();
  }

  static BetaForm ofBeta(Variate variate, Expr a, Expr b) {
    Expr total = a.plus(b);
    Expr lost = a.apply(Op.MIN, b).minus(total.minus(a.apply(Op.MAX, b)));
    Expr x = variate.value();
    return ofBeta(variate, a, b, x.timesPlus(lost, x.timesPlus(total, a.negated())));
  }

  /** Takes x (a + b) − a too, which the caller must compute with a single rounding. */
  static BetaForm ofBeta(Variate variate, Expr a, Expr b, Expr difference) {
    Expr x = variate.value();
    Expr logOdds = variate.log().minus(variate.logOfComplement());
    Expr rough = logOdds.minus(a.log().minus(b.log()));
    Expr offset = Elementary.logRatio(x.times(b), x.complement().times(a), difference, rough);
    return new BetaForm(a, b, logOdds, offset);
  }

  /** The form of minus the log odds. */
  BetaForm mirrored() {
    return new BetaForm(b, a, logOdds.negated(), offset.negated());
  }

  /** Returns a form whose functions give NaN, at almost no cost, where a condition is zero. */
  BetaForm where(Expr condition) {
    return new BetaForm(a, b, logOdds, condition.choose(offset, a.constant(Double.NaN)));
  }

  /** The log density of the log odds. */
  Expr logDensity() {
    return apply(Op.BETA_DENSITY)
        .withSlopes(
            new Slope(logOdds, this::slope),
            new Slope(a, () -> apply(Op.BETA_DENSITY_SHAPE_SLOPE)),
            new Slope(b, () -> mirrored().apply(Op.BETA_DENSITY_SHAPE_SLOPE)));
  }

  /** The derivative of {@link #logDensity} in the log odds. */
  Expr slope() {
    return apply(Op.BETA_DENSITY_SLOPE);
  }

  /** The log probability of lower log odds. */
  Expr logCumulative() {
    return apply(Op.BETA_TAIL)
        .withSlopes(
            new Slope(logOdds, () -> apply(Op.BETA_TAIL_SLOPE)),
            new Slope(a, () -> apply(Op.BETA_TAIL_A_SLOPE)),
            new Slope(b, () -> apply(Op.BETA_TAIL_B_SLOPE)));
  }

  private Expr apply(Op op) {
    return a.apply(op, b, offset);
  }
}
