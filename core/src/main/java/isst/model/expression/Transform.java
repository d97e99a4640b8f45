package isst.model.expression;

import isst.model.prior.StandardNormal;

/**
 * A bounded value as a function of the coordinate z on which walkers move. One bound is reached
 * through exp z, and two through the normal distribution function. An absent bound is infinite.
 */
record Transform(Term z, Term lower, Term upper) implements Densities.Variate {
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
  public Term value() {
    if (isBox()) {
      return z.below(0).choose(lower, upper).plus(width().times(Tails.normalFromNearerEnd(z)));
    } else if (hasLower()) {
      return lower.plus(z.exp());
    }
    return hasUpper() ? upper.minus(z.exp()) : z;
  }

  @Override
  public Term log() {
    if (!lower.is(0)) {
      return value().log();
    }
    return isBox() ? upper.log().plus(Tails.normalLogAbove(z.negated())) : z;
  }

  @Override
  public Term logOfComplement() {
    return isBox() && upper.is(1)
        ? width().log().plus(Tails.normalLogAbove(z))
        : value().negated().log1p();
  }

  /** log |dx/dz|. */
  Term logJacobian() {
    if (isBox()) {
      return width().log().minus(gaussian());
    }
    return hasLower() || hasUpper() ? z : z.constant(0);
  }

  /** Minus the log density of z, where the value is uniform in a box. */
  Term gaussian() {
    return z.halfSquare().plus(StandardNormal.LOG_NORMALISER);
  }

  private Term width() {
    return upper.minus(lower);
  }
}
