package isst.model.expression;

import isst.model.expression.Expr.Slope;
import isst.model.graph.Op;
import isst.model.prior.Family;
import java.util.List;
import java.util.stream.Stream;

/** The log probabilities below and above a value, for each continuous family. */
final class Cumulatives {
  private Cumulatives() {}

  /** Returns log P(X &gt; x) if {@code upper}, or else log P(X ≤ x). Bad parameters give NaN. */
  static Expr logTail(Family family, boolean upper, Expr x, List<Expr> parameters) {
    List<Expr> arguments = Stream.concat(Stream.of(x), parameters.stream()).toList();
    Expr invalid = x.constant(0);
    for (Builtins.Demand demand : Demands.ofTail(family)) {
      invalid = invalid.plus(demand.violated().apply(arguments));
    }
    Expr zero = x.constant(0);
    Expr inside =
        switch (family.support()) {
          case LINE -> x;
          case POSITIVE -> x.apply(Op.MAX, zero);
          case UNIT_INTERVAL -> x.apply(Op.MAX, zero).apply(Op.MIN, x.constant(1));
          case BETWEEN_PARAMETERS -> family == Family.LOGUNIFORM ? x.apply(Op.MAX, zero) : x;
        };
    return inSupport(family, upper, inside, parameters).plus(invalid.choose(Double.NaN, 0));
  }

  private static Expr inSupport(Family family, boolean upper, Expr x, List<Expr> parameters) {
    Expr a = parameters.get(0);
    Expr b = parameters.get(parameters.size() - 1);
    double sign = upper ? 1 : -1;
    return switch (family) {
      case UNIFORM -> flat(upper, x.minus(a), b.minus(x), b.minus(a));
      case LOGUNIFORM -> flat(upper, logRatio(x, a), logRatio(b, x), logRatio(b, a));
      case NORMAL, CAUCHY, LAPLACE ->
          logSurvival(family, LogDensities.standardise(x, a, b).times(sign));
      case LOGNORMAL ->
          logSurvival(family, new LogDensities.Exact(x).standardiseLog(a, b).times(sign));
      case STUDENT_T ->
          studentLogSurvival(a, LogDensities.standardise(x, parameters.get(1), b).times(sign));
      case EXPONENTIAL ->
          upper
              ? x.times(a.negated())
              : Elementary.logOneMinusExp(x.times(a), x.log().plus(a.log()));
      case WEIBULL -> {
        Expr log = weibullLogHazard(x, a, b);
        yield upper ? log.exp().negated() : Elementary.logOneMinusExp(log.exp(), log);
      }
      case GAMMA -> of(BetaForm.ofGamma(() -> x, a, b), upper);
      case INV_GAMMA -> of(BetaForm.ofInverseGamma(() -> x, a, b), upper);
      case BETA -> of(BetaForm.ofBeta(() -> x, a, b), upper);
      case VON_MISES -> x.times(-sign).apply(Op.VON_MISES_TAIL, a.times(-sign), b);
    };
  }

  /** Returns log P(U &gt; u) for the standard normal, Cauchy or Laplace variable of a family. */
  static Expr logSurvival(Family family, Expr u) {
    return switch (family) {
      case NORMAL, LOGNORMAL -> Tails.normalLogSurvival(u);
      case CAUCHY -> {
        Expr smaller = u.constant(1).apply(Op.ATAN2, u.abs()).times(1 / Math.PI);
        Expr isSmall = u.above(0);
        Expr tail = isSmall.choose(smaller, smaller.complement());
        Expr slope = u.constant(-1 / Math.PI).over(tail.times(u).timesPlus(u, tail));
        yield Elementary.logOrLogOfComplement(isSmall, smaller).withSlope(u, slope);
      }
      case LAPLACE ->
          u.below(0).choose(u.exp().times(-0.5).log1p(), u.negated().plus(Tails.LOG_HALF));
      default -> throw new IllegalArgumentException(family + " has no fixed standard form");
    };
  }

  /** Returns the logarithm of the cumulative hazard, (x / scale)^shape. */
  static Expr weibullLogHazard(Expr x, Expr shape, Expr scale) {
    return shape.times(logRatio(x, scale));
  }

  private static Expr logRatio(Expr x, Expr y) {
    return Elementary.logRatio(x, x.log(), y);
  }

  private static Expr of(BetaForm form, boolean upper) {
    return (upper ? form.mirrored() : form).logCumulative();
  }

  /** Takes the lengths below and above a point, either of which is negative outside the range. */
  private static Expr flat(boolean upper, Expr below, Expr above, Expr width) {
    Expr kept = upper ? above : below;
    Expr rest = upper ? below : above;
    Expr isSmall = kept.below(rest);
    Expr smaller = isSmall.choose(kept, rest).apply(Op.MAX, width.constant(0));
    return Elementary.logOrLogOfComplement(isSmall, smaller.over(width));
  }

  /** P(|T| &gt; u) is the lower tail of a beta variable with shapes nu/2 and ½ and odds nu/u². */
  private static Expr studentLogSurvival(Expr nu, Expr u) {
    // The floor keeps the slope at u = 0 from being 0 / 0.
    Expr size = u.abs().apply(Op.MAX, u.constant(1e-20));
    Expr offset = size.log().times(-2);
    Expr a = nu.times(0.5);
    Expr half = u.constant(0.5);
    Expr logSmaller = a.apply(Op.BETA_TAIL, half, offset).plus(Tails.LOG_HALF);
    Expr smaller = logSmaller.exp();
    Expr isLarge = u.below(0);
    Expr factor = isLarge.choose(smaller.over(smaller.minus(1)), u.constant(1));
    return isLarge
        .choose(smaller.negated().log1p(), logSmaller)
        .withSlopes(
            new Slope(
                u,
                () ->
                    factor
                        .abs()
                        .times(a.apply(Op.BETA_TAIL_SLOPE, half, offset))
                        .times(-2)
                        .over(size)),
            new Slope(
                a, () -> factor.times(a.apply(Op.BETA_TAIL_A_SLOPE_AT_OFFSET, half, offset))));
  }
}
