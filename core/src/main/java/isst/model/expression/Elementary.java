package isst.model.expression;

import isst.model.graph.Op;
import isst.model.prior.BetaDensity;

/** Logarithms and exponentials that keep their digits, from operations that have vector forms. */
final class Elementary {
  private Elementary() {}

  /** Returns 1 / (1 + e⁻ˣ). */
  static Expr invLogit(Expr x) {
    Expr small = x.abs().negated().exp();
    Expr larger = small.plus(1).reciprocal();
    Expr smaller = small.times(larger);
    return x.below(0).choose(smaller, larger).withSlope(x, smaller.times(larger));
  }

  /** Returns log(1 / (1 + e⁻ˣ)). */
  static Expr logInvLogit(Expr x) {
    Expr small = x.abs().negated().exp();
    Expr isLikely = x.above(0);
    Expr slope = isLikely.choose(small, x.constant(1)).over(small.plus(1));
    return isLikely.choose(x.constant(0), x).minus(small.log1p()).withSlope(x, slope);
  }

  /** Returns log(p / (1 − p)). */
  static Expr logit(Expr p) {
    Expr q = p.complement();
    return logRatio(p.times(2).minus(1).over(q), p.over(q));
  }

  /** Returns log(p) where the condition holds, and log(1 − p) elsewhere, with one logarithm. */
  static Expr logOrLogOfComplement(Expr condition, Expr p) {
    Expr remainder = condition.choose(p.constant(0), p.negated().apply(Op.LOG1P_REMAINDER));
    return condition.choose(p, p.complement()).log().plus(remainder);
  }

  /** Returns the logarithm of a ratio. Near one it uses the ratio's excess over one instead. */
  static Expr logRatio(Expr excess, Expr ratio) {
    Expr isFar = excess.abs().above(0.5);
    return logOrLogOfComplement(isFar, isFar.choose(ratio, excess.negated()));
  }

  /**
   * Returns log(numerator / denominator).
   *
   * @param difference the numerator minus the denominator, without their rounding errors
   * @param rough the result as a difference of logarithms. It gives the gradient, and the value if
   *     the ratio overflows or underflows.
   */
  static Expr logRatio(Expr numerator, Expr denominator, Expr difference, Expr rough) {
    Expr inverse = denominator.reciprocal();
    Expr ratio = numerator.times(inverse);
    Expr isInRange = ratio.above(1e-300).times(ratio.below(1e300));
    return isInRange
        .choose(logRatio(difference.times(inverse), ratio), rough)
        .withSlope(rough, rough.constant(1));
  }

  /** Returns log(x / y), given log x. */
  static Expr logRatio(Expr x, Expr logX, Expr y) {
    return logRatio(x, y, x.minus(y), logX.minus(y.log()));
  }

  /** Returns what rounding took from {@code x.log()}. It is computed one lane at a time. */
  static Expr logError(Expr x) {
    return x.apply(Op.LOG_ERROR, x.log());
  }

  /** Returns r − log(1 + r), given r and that logarithm. */
  static Expr log1pShortfall(Expr r, Expr log) {
    return isNearZero(log).choose(excess(log), r.minus(log));
  }

  /** Returns eˣ − 1. */
  static Expr expm1(Expr x) {
    return isNearZero(x).choose(excess(x).plus(x), x.exp().minus(1));
  }

  /** Returns log(1 − e⁻ʸ) for y ≥ 0. It needs log y too, since y may have underflowed. */
  static Expr logOneMinusExp(Expr y, Expr logY) {
    Expr isSmall = y.below(BetaDensity.SERIES_LIMIT);
    Expr decay = y.negated().exp();
    // For a small y, 1 − e⁻ʸ is y (1 − shortfall).
    Expr shortfall = excessOverSquare(y.negated()).times(y);
    Expr lost = isSmall.choose(shortfall, decay);
    Expr slope = isSmall.choose(decay, y.timesOrZero(decay)).over(lost.complement());
    return lost.negated().log1p().plus(isSmall.choose(logY, y.constant(0))).withSlope(logY, slope);
  }

  private static Expr isNearZero(Expr x) {
    return x.abs().below(BetaDensity.SERIES_LIMIT);
  }

  /** Returns eˣ − 1 − x, for x near zero. */
  private static Expr excess(Expr x) {
    return excessOverSquare(x).times(x).times(x);
  }

  private static Expr excessOverSquare(Expr x) {
    double[] coefficients = BetaDensity.excessSeries();
    Expr sum = x.constant(coefficients[0]);
    for (int i = 1; i < coefficients.length; i++) {
      sum = sum.timesPlus(x, x.constant(coefficients[i]));
    }
    return sum;
  }
}
