package isst.model.expression;

import isst.model.prior.CountFamily;
import java.util.List;
import java.util.stream.Stream;

/** The logarithms of the probabilities of counts, constants included. */
final class LogMasses {
  private LogMasses() {}

  /** Returns a family's log mass at k. It is −∞ outside the support, or for invalid parameters. */
  static Expr logMass(CountFamily family, Expr k, List<Expr> parameters) {
    List<Expr> arguments = Stream.concat(Stream.of(k), parameters.stream()).toList();
    Expr mass = inSupport(family, k, parameters.get(0), parameters.get(parameters.size() - 1));
    for (Builtins.Demand demand : Demands.ofMass(family)) {
      mass = LogDensities.impossibleIf(demand.violated().apply(arguments), mass);
    }
    return mass;
  }

  private static Expr inSupport(CountFamily family, Expr k, Expr a, Expr b) {
    return switch (family) {
      case DISCRETE_RANGE -> b.minus(a).log1p().negated();
      case BERNOULLI -> k.choose(a.log(), a.negated().log1p());
      case BERNOULLI_LOGIT -> logInvLogit(k.times(2).minus(1).times(a));
      case BINOMIAL -> binomial(k, a, b.log(), b.negated().log1p());
      case BINOMIAL_LOGIT -> binomial(k, a, logInvLogit(b), logInvLogit(b.negated()));
      case POISSON -> poisson(k, a, a.log());
      case POISSON_LOG -> poisson(k, a.exp(), a);
      case NEG_BINOMIAL_2 -> negativeBinomial(k, a, a.log(), b);
      case NEG_BINOMIAL_2_LOG -> negativeBinomial(k, a.exp(), a, b);
    };
  }

  private static Expr logInvLogit(Expr x) {
    Expr small = x.abs().negated().exp();
    Expr isLikely = x.above(0);
    Expr slope = isLikely.choose(small, x.constant(1)).over(small.plus(1));
    return isLikely.choose(x.constant(0), x).minus(small.log1p()).withSlope(x, slope);
  }

  private static Expr poisson(Expr k, Expr rate, Expr logRate) {
    return k.timesOrZero(logRate).minus(rate).minus(k.plus(1).lgamma());
  }

  private static Expr binomial(Expr k, Expr n, Expr logP, Expr logQ) {
    Expr failures = n.minus(k);
    Expr ways = n.plus(1).lgamma().minus(k.plus(1).lgamma()).minus(failures.plus(1).lgamma());
    return ways.plus(k.timesOrZero(logP)).plus(failures.timesOrZero(logQ));
  }

  private static Expr negativeBinomial(Expr k, Expr mean, Expr logMean, Expr phi) {
    Expr ways = k.plus(phi).lgamma().minus(phi.lgamma()).minus(k.plus(1).lgamma());
    return ways.plus(k.timesOrZero(logMean.minus(phi.log())))
        .minus(k.plus(phi).times(mean.over(phi).log1p()));
  }
}
