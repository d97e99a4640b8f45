package isst.model.expression;

import isst.model.prior.StandardNormal;

/**
 * The map from the unconstrained variable z, which walkers move, to a bounded value x. With one
 * bound it uses exp z, and with two the normal CDF. An absent bound is infinite.
 */
record Transform(Expr z, Expr lower, Expr upper) implements LogDensities.Variate {
  boolean hasLower() {
    return !lower.is(Double.NEGATIVE_INFINITY);
  }

  boolean hasUpper() {
    return !upper.is(Double.POSITIVE_INFINITY);
  }

  boolean isBox() {
    return hasLower() && hasUpper();
  }

  @Override
  public Expr value() {
    if (isBox()) {
      return z.below(0).choose(lower, upper).plus(width().times(Tails.normalFromNearerEnd(z)));
    } else if (hasLower()) {
      return lower.plus(z.exp());
    }
    return hasUpper() ? upper.minus(z.exp()) : z;
  }

  @Override
  public Expr log() {
    if (!lower.is(0)) {
      return value().log();
    }
    return isBox() ? upper.log().plus(Tails.normalLogSurvival(z.negated())) : z;
  }

  @Override
  public Expr logOfComplement() {
    return isBox() && upper.is(1)
        ? width().log().plus(Tails.normalLogSurvival(z))
        : value().negated().log1p();
  }

  /** Returns log |dx/dz|, where x is the bounded value and z the unconstrained one. */
  Expr logJacobian() {
    if (isBox()) {
      return width().log().minus(gaussian());
    }
    return hasLower() || hasUpper() ? z : z.constant(0);
  }

  /**
   * Returns the negative log density of a standard normal z, which makes x uniform in its bounds.
   */
  Expr gaussian() {
    return z.halfSquare().plus(StandardNormal.LOG_NORMALISER);
  }

  private Expr width() {
    return upper.minus(lower);
  }
}
