package isst.model.expression;

import isst.model.expression.Builtins.Demand;
import isst.model.graph.Op;
import isst.model.prior.CountFamily;
import isst.model.prior.Family;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * What the arguments of each density, mass and tail must be. Argument 0 is the variate, and the
 * parameters follow. NaN violates no demand.
 */
final class Demands {
  private Demands() {}

  static List<Demand> ofDensity(Family family) {
    List<Demand> all = new ArrayList<>(ofTail(family));
    if (family.support() == Family.Support.UNIT_INTERVAL) {
      all.add(probability(0));
      all.add(new Demand(0, "above 0 and below 1", x -> isAtPole(family, x)));
    } else if (family.includesZero()) {
      all.add(notNegative(0));
      all.add(new Demand(0, "above zero", x -> isAtPole(family, x)));
    } else if (family.support() == Family.Support.POSITIVE || family == Family.LOGUNIFORM) {
      all.add(positive(0));
    }
    return List.copyOf(all);
  }

  /**
   * Whether a datum is at an end of the support, while the shape that rules there is unknown. Its
   * density is then infinite for a shape below 1 and zero above, which would pin the shape at 1.
   */
  static Expr isAtPole(Family family, List<Expr> arguments) {
    Expr x = arguments.get(0);
    Expr found = x.constant(0);
    boolean hasShape = family == Family.GAMMA || family == Family.WEIBULL || family == Family.BETA;
    if (hasShape && x.node().isKnown() && !arguments.get(1).node().isKnown()) {
      found = x.atMost(found);
    }
    if (family == Family.BETA && x.node().isKnown() && !arguments.get(2).node().isKnown()) {
      found = found.plus(x.constant(1).atMost(x));
    }
    return found;
  }

  /** A tail is defined at any value, so only its parameters have demands. */
  static List<Demand> ofTail(Family family) {
    List<Demand> all = new ArrayList<>();
    for (int i = 0; i < family.parameters().size(); i++) {
      if (family.needsPositive(i)) {
        all.add(family.allowsZero() ? notNegative(i + 1) : positive(i + 1));
      }
    }
    if (family.support() == Family.Support.BETWEEN_PARAMETERS) {
      all.add(new Demand(2, "above lo", x -> x.get(2).atMost(x.get(1))));
    }
    return List.copyOf(all);
  }

  static List<Demand> ofMass(CountFamily family) {
    Demand binary = on(0, "0 or 1", k -> isNotCount(k).plus(k.above(1)));
    Demand atMostN = new Demand(0, "at most n", x -> x.get(1).below(x.get(0)));
    return switch (family) {
      case DISCRETE_RANGE ->
          List.of(
              whole(0),
              whole(1),
              whole(2),
              new Demand(2, "at least lo", x -> x.get(2).below(x.get(1))),
              new Demand(0, "at least lo", x -> x.get(0).below(x.get(1))),
              new Demand(0, "at most hi", x -> x.get(2).below(x.get(0))));
      case BERNOULLI -> List.of(binary, probability(1));
      case BERNOULLI_LOGIT -> List.of(binary);
      case BINOMIAL -> List.of(count(0), count(1), atMostN, probability(2));
      case BINOMIAL_LOGIT -> List.of(count(0), count(1), atMostN);
      case POISSON -> List.of(count(0), notNegative(1));
      case POISSON_LOG -> List.of(count(0));
      case NEG_BINOMIAL_2 -> List.of(count(0), notNegative(1), positive(2));
      case NEG_BINOMIAL_2_LOG -> List.of(count(0), positive(2));
    };
  }

  private static Demand positive(int argument) {
    return on(argument, "above zero", x -> x.below(Double.MIN_VALUE));
  }

  private static Demand notNegative(int argument) {
    return on(argument, "0 or more", x -> x.below(0));
  }

  private static Demand probability(int argument) {
    return on(argument, "from 0 to 1", x -> x.below(0).plus(x.above(1)));
  }

  private static Demand whole(int argument) {
    return on(argument, "a whole number", Demands::isFractional);
  }

  private static Demand count(int argument) {
    return on(argument, "a whole number, 0 or more", Demands::isNotCount);
  }

  private static Demand on(int argument, String wanted, UnaryOperator<Expr> violated) {
    return new Demand(argument, wanted, all -> violated.apply(all.get(argument)));
  }

  private static Expr isNotCount(Expr k) {
    return k.below(0).plus(isFractional(k));
  }

  private static Expr isFractional(Expr k) {
    return k.apply(Op.FLOOR).below(k);
  }
}
