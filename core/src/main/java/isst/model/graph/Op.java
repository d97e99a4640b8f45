package isst.model.graph;

import static java.util.Objects.requireNonNull;

import isst.model.prior.BetaDensity;
import isst.model.prior.BetaTail;
import isst.model.prior.Gammas;
import isst.model.prior.Logs;
import isst.model.prior.StandardNormal;
import isst.model.prior.VonMises;
import isst.model.prior.VonMisesTail;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;

/** The operations of a graph, each with its scalar definition. */
public enum Op {
  CONSTANT,
  INPUT,
  /** A constant for each iteration of a loop. */
  COLUMN,
  /** Selects one of the operands in each iteration of a loop, by a table of indices. */
  GATHER,
  /** The sum of the operand over the iterations of a loop. */
  REDUCE,
  /** The adjoint of gathers: the array to whose rows a loop adds each operand, by its indices. */
  SCATTER,
  /** One row of an array. */
  ELEMENT,
  /**
   * The array that a loop fills, by adding each operand to a row of its own in each iteration. The
   * loop may read what it has written so far.
   */
  SCAN,
  /** Reads, in each iteration, a row of the array that this node's own loop is filling. */
  CARRIED,
  /** Reads, in each iteration, a row of a finished array. */
  READ,
  /** A random number from a distribution whose parameters are the operands. */
  RANDOM,
  /** The sum of any number of operands, from the left. */
  SUM,
  /** The second operand where the first is not zero, and the third where it is. */
  SELECT((a, b, c) -> a == 0 ? c : b),
  /**
   * The first operand, with no gradient. Any other operands only make the node distinct, so that it
   * can have a declared slope of its own.
   */
  DETACHED((a, b, c) -> a),
  /** The value a × b + c, rounded once. */
  FMA((a, b, c) -> Math.fma(a, b, c)),
  ADD((a, b) -> a + b),
  SUBTRACT((a, b) -> a - b),
  MULTIPLY((a, b) -> a * b),
  DIVIDE((a, b) -> a / b),
  /** A product that is zero if either factor is, even against ∞ or NaN. */
  PRODUCT_OR_ZERO(Op::productOrZero),
  /**
   * The same, in the chain rule. Nothing tests its result, so a plain product may stand in for it
   * as long as no output is NaN.
   */
  CHAIN(Op::productOrZero),
  /** The difference a − b, except that equal infinities give zero and not NaN. */
  GAP((a, b) -> a == b ? 0 : a - b),
  MIN(Math::min),
  MAX(Math::max),
  LESS((a, b) -> a < b ? 1 : 0),
  EQUAL((a, b) -> a == b ? 1 : 0),
  POW(StrictMath::pow),
  ATAN2(StrictMath::atan2),
  ABS((a, b) -> Math.abs(a)),
  SQRT((a, b) -> Math.sqrt(a)),
  EXP((a, b) -> StrictMath.exp(a)),
  LOG((a, b) -> StrictMath.log(a)),
  /** The correction to add to log(1 + a) for the rounding of 1 + a. */
  LOG1P_REMAINDER((a, b) -> a == -1 || Double.isInfinite(a) ? 0 : (a - ((1 + a) - 1)) / (1 + a)),
  /** The correction to add to b, which is log a, for its rounding. */
  LOG_ERROR(Logs::roundingError),
  SIN((a, b) -> StrictMath.sin(a)),
  COS((a, b) -> StrictMath.cos(a)),
  ASIN((a, b) -> StrictMath.asin(a)),
  ACOS((a, b) -> StrictMath.acos(a)),
  ATAN((a, b) -> StrictMath.atan(a)),
  SINH((a, b) -> StrictMath.sinh(a)),
  COSH((a, b) -> StrictMath.cosh(a)),
  TANH((a, b) -> StrictMath.tanh(a)),
  EXPM1((a, b) -> StrictMath.expm1(a)),
  FLOOR((a, b) -> Math.floor(a)),
  ERF((a, b) -> erf(a)),
  /** P(Z &gt; a) exp(a²/2) for a standard normal Z, and a ≥ 0. */
  SCALED_NORMAL_TAIL((a, b) -> StandardNormal.SCALED_TAIL.at(a)),
  /** The log of the integral of exp(a (cos θ − 1)) over a period. */
  VON_MISES_NORMALISER((a, b) -> VonMises.logNormaliser(a)),
  /** The mean of 1 − cos θ under a von Mises distribution whose concentration is a. */
  CIRCULAR_VARIANCE((a, b) -> VonMises.circularVariance(a)),
  VON_MISES_TAIL(VonMisesTail.VALUE::at),
  VON_MISES_TAIL_X_SLOPE(VonMisesTail.X_SLOPE::at),
  VON_MISES_TAIL_MU_SLOPE(VonMisesTail.MU_SLOPE::at),
  VON_MISES_TAIL_KAPPA_SLOPE(VonMisesTail.KAPPA_SLOPE::at),
  BETA_DENSITY(BetaDensity::log),
  BETA_DENSITY_SLOPE(BetaDensity::slope),
  BETA_DENSITY_SHAPE_SLOPE(BetaDensity::shapeSlope),
  BETA_TAIL(BetaTail.VALUE::at),
  BETA_TAIL_SLOPE(BetaTail.SLOPE::at),
  BETA_TAIL_A_SLOPE(BetaTail.A_SLOPE::at),
  BETA_TAIL_B_SLOPE(BetaTail.B_SLOPE::at),
  BETA_TAIL_A_SLOPE_AT_OFFSET(BetaTail.A_SLOPE_AT_OFFSET::at),
  STIRLING_REMAINDER((a, b) -> Gammas.stirlingRemainder(a)),
  STIRLING_DECLINE((a, b) -> Gammas.stirlingDecline(a)),
  /** The same as {@link #STIRLING_REMAINDER} for a ≥ 1, where it has a vector form. */
  STIRLING_REMAINDER_FROM_ONE((a, b) -> Gammas.REMAINDER.at(a)),
  /** The same as {@link #STIRLING_DECLINE} for a ≥ 1, where it has a vector form. */
  STIRLING_DECLINE_FROM_ONE((a, b) -> Gammas.DECLINE.at(a)),
  LOG_BETA(Gammas::logBeta),
  LOG_CHOOSE(Gammas::logChoose),
  /** The difference ψ(b) − ψ(a) of the digamma function, where c is b − a. */
  DIGAMMA_GAP(Gammas::digammaGap),
  LGAMMA((a, b) -> Gammas.logGamma(a)),
  DIGAMMA((a, b) -> Gammas.digamma(a));

  /** A function of up to three operands. */
  public interface Scalar {
    double apply(double a, double b, double c);
  }

  @SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
  private final @Nullable Scalar function;

  Op() {
    function = null;
  }

  Op(DoubleBinaryOperator function) {
    this((a, b, c) -> function.applyAsDouble(a, b));
  }

  Op(Scalar function) {
    this.function = function;
  }

  /** Applies this operation. It ignores the arguments beyond its own operands. */
  public double apply(double a, double b, double c) {
    return function().apply(a, b, c);
  }

  /** Whether its two operands can change places. */
  public boolean commutes() {
    return this == ADD || this == MULTIPLY || this == CHAIN || this == PRODUCT_OR_ZERO;
  }

  /** The scalar function that defines this operation. */
  public Scalar function() {
    return requireNonNull(function);
  }

  /** It has the bits of the plain product, unless that is NaN. */
  private static double productOrZero(double a, double b) {
    double product = a * b;
    return Double.isNaN(product) && (a == 0 || b == 0) ? 0 : product;
  }

  /** Computes erf by a series with no cancellation. Commons Math's erf allocates on every call. */
  private static double erf(double x) {
    if (Math.abs(x) >= 6) {
      return Math.signum(x);
    }
    double sum = x;
    double term = x;
    for (int odd = 3; Math.abs(term) > 1e-17 * Math.abs(sum); odd += 2) {
      term *= 2 * x * x / odd;
      sum += term;
    }
    return Math.max(-1, Math.min(1, 2 / Math.sqrt(Math.PI) * StrictMath.exp(-x * x) * sum));
  }
}
