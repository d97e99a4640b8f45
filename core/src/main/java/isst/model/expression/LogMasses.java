package isst.model.expression;

import isst.model.expression.Expr.Slope;
import isst.model.graph.Op;
import isst.model.prior.CountFamily;
import java.util.List;
import java.util.stream.Stream;

/**
 * The logarithms of the probabilities of counts, constants included.
 *
 * <p>The textbook forms run on vectors, but their terms cancel if the counts are large. Those
 * counts use a {@link BetaForm}, which is left out of the graph if the data have none.
 */
final class LogMasses {
  /** A textbook form whose constant term is at most this keeps eleven digits. */
  private static final double LARGE_TERM = 5e4;

  private static final double MAX_MEAN = 1e280;

  private LogMasses() {}

  /**
   * Returns a family's log mass at k. It is −∞ outside the support, and for invalid parameters. Its
   * gradient in k and in the other whole numbers is zero.
   */
  static Expr logMass(CountFamily family, Expr k, List<Expr> parameters) {
    List<Expr> arguments = Stream.concat(Stream.of(k), parameters.stream()).toList();
    Expr last = parameters.get(parameters.size() - 1);
    Expr mass = inSupport(family, k.detached(), parameters.get(0), last);
    for (Builtins.Demand demand : Demands.ofMass(family)) {
      mass = LogDensities.impossibleIf(demand.violated().apply(arguments), mass);
    }
    return mass;
  }

  private static Expr inSupport(CountFamily family, Expr k, Expr a, Expr b) {
    return switch (family) {
      case DISCRETE_RANGE -> b.minus(a).detached().log1p().negated().plus(k.times(0));
      case BERNOULLI -> Elementary.logOrLogOfComplement(k, a).plus(k.times(0));
      case BERNOULLI_LOGIT -> Elementary.logInvLogit(k.times(2).minus(1).times(a));
      case BINOMIAL -> binomial(k, a.detached(), b);
      case BINOMIAL_LOGIT -> binomialLogit(k, a.detached(), b);
      case POISSON -> poisson(k, new Mean(a, false));
      case POISSON_LOG -> poisson(k, new Mean(a, true));
      case NEG_BINOMIAL_2 -> negativeBinomial(k, new Mean(a, false), b);
      case NEG_BINOMIAL_2_LOG -> negativeBinomial(k, new Mean(a, true), b);
    };
  }

  /** The mean of a count, given either as itself or as its logarithm. */
  private record Mean(Expr given, boolean isLog) {
    Expr value() {
      return isLog ? given.exp() : given;
    }

    Expr log() {
      return isLog ? given : given.log();
    }

    /** The mean, kept finite. A ratio such as mean / (mean + phi) has reached its limit by then. */
    Expr capped() {
      return value().apply(Op.MIN, given.constant(MAX_MEAN));
    }

    /** Returns log(mean / k). */
    Expr offsetFrom(Expr k) {
      return isLog
          ? given.minus(k.log()).minus(Elementary.logError(k))
          : Elementary.logRatio(given, log(), k);
    }
  }

  private static Expr poisson(Expr k, Mean rate) {
    Expr logFactorial = k.plus(1).lgamma();
    Expr isLarge = logFactorial.above(LARGE_TERM);
    return isLarge.choose(
        () ->
            BetaForm.ofGamma(k, rate.log(), rate.offsetFrom(k))
                .where(isLarge)
                .logDensity()
                .minus(k.log()),
        () -> k.timesOrZero(rate.log()).minus(rate.value()).minus(logFactorial));
  }

  private static Expr binomial(Expr k, Expr n, Expr p) {
    Expr failures = n.minus(k);
    Expr ways = n.apply(Op.LOG_CHOOSE, k);
    Expr isLarge = ways.above(LARGE_TERM);
    return isLarge.choose(
        () ->
            largeBinomial(
                BetaForm.ofBeta(() -> p, k, failures, p.timesPlus(n, k.negated())).where(isLarge)),
        () -> ways.plus(k.timesOrZero(p.log())).plus(failures.timesOrZero(p.negated().log1p())));
  }

  private static Expr binomialLogit(Expr k, Expr n, Expr logit) {
    Expr failures = n.minus(k);
    Expr ways = n.apply(Op.LOG_CHOOSE, k);
    Expr isLarge = ways.above(LARGE_TERM);
    return isLarge.choose(
        () ->
            largeBinomial(
                new BetaForm(k, failures, logit, logitOffset(k, n, logit)).where(isLarge)),
        () -> {
          // The likelier outcome has a log probability of −log(1 + small). The other's is less by
          // the size of the logit.
          Expr small = logit.abs().negated().exp();
          Expr against = logit.below(0).choose(k, failures.negated());
          Expr shared = logit.below(0).choose(n.negated(), n).times(small.over(small.plus(1)));
          return ways.plus(against.timesOrZero(logit))
              .minus(n.times(small.log1p()))
              .withSlopes(new Slope(logit, () -> against.plus(shared)));
        });
  }

  /** Returns logit − log(k / (n − k)), with the rounding errors of all three steps taken out. */
  private static Expr logitOffset(Expr k, Expr n, Expr logit) {
    Expr failures = n.minus(k);
    Expr odds = k.over(failures);
    Expr ofDifference = n.minus(failures).minus(k).over(failures);
    Expr ofQuotient = odds.timesPlus(failures.negated(), k).over(k);
    return logit
        .minus(odds.log())
        .minus(Elementary.logError(odds).plus(ofQuotient).minus(ofDifference));
  }

  private static Expr largeBinomial(BetaForm form) {
    return form.logDensity().plus(form.a().reciprocal().plus(form.b().reciprocal()).log());
  }

  private static Expr negativeBinomial(Expr k, Mean mean, Expr phi) {
    Expr logFactorial = k.plus(1).lgamma();
    Expr isLarge = logFactorial.above(LARGE_TERM);
    Expr mass =
        isLarge.choose(
            () -> largeNegativeBinomial(k, mean, phi, isLarge).logDensity().minus(k.log()),
            () -> logRise(k, phi).minus(logFactorial).plus(meanTerms(k, mean, phi)));
    Expr mu = mean.capped();
    Expr share = phi.over(mu.plus(phi));
    Expr score =
        isLarge.choose(
            () -> largeNegativeBinomial(k, mean, phi, isLarge).slope(),
            () -> k.minus(mu).times(share));
    return mass.withSlopes(
        new Slope(mean.given, () -> mean.isLog ? score : k.choose(score.over(mu), share.negated())),
        new Slope(phi, () -> phiSlope(k, mean, phi, score)));
  }

  private static BetaForm largeNegativeBinomial(Expr k, Mean mean, Expr phi, Expr isLarge) {
    return new BetaForm(k, phi, mean.log().minus(phi.log()), mean.offsetFrom(k)).where(isLarge);
  }

  /** Returns log(Γ(phi + k) / (Γ(phi) phiᵏ)), by Stirling's formula with its remainders. */
  private static Expr logRise(Expr k, Expr phi) {
    Expr n = k.plus(phi);
    Expr remainders =
        n.apply(Op.STIRLING_REMAINDER_FROM_ONE).minus(phi.apply(Op.STIRLING_REMAINDER));
    Expr rise = n.minus(0.5).times(k.times(phi.reciprocal()).log1p()).minus(k).plus(remainders);
    return k.choose(rise, k.constant(0));
  }

  /** Returns k log(mu) − (k + phi) log(1 + mu / phi), even if mu / phi is out of range. */
  private static Expr meanTerms(Expr k, Mean mean, Expr phi) {
    Expr ratio = mean.value().times(phi.reciprocal());
    Expr log = ratio.above(1e300).choose(mean.log().minus(phi.log()), ratio.log1p());
    Expr loss = ratio.below(1e-300).choose(mean.value(), k.plus(phi).times(log));
    return k.timesOrZero(mean.log()).minus(loss);
  }

  private static Expr phiSlope(Expr k, Mean mean, Expr phi, Expr score) {
    Expr ofCount = LogDensities.digammaExcess(phi, k, Op.STIRLING_DECLINE_FROM_ONE);
    Expr excess = score.over(phi);
    Expr beyondCap = mean.log().minus(StrictMath.log(MAX_MEAN)).apply(Op.MAX, k.constant(0));
    Expr log =
        Elementary.logRatio(excess, k.plus(phi).over(mean.capped().plus(phi))).minus(beyondCap);
    return k.choose(ofCount, k.constant(0)).minus(Elementary.log1pShortfall(excess, log));
  }
}
