package isst.model.expression;

import isst.input.Text;
import isst.model.TailProbe.Axis;
import isst.model.expression.Symbols.Definition;
import isst.model.graph.Node;
import isst.model.prior.CountFamily;
import isst.model.prior.Family;
import isst.model.prior.Law;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The prior and bounds that some elements of a coordinate share, expanded into graph nodes. */
sealed interface ElementPrior permits RealPrior, IntegerPrior {
  /** Expands a prior. The function expands each of its formulas. */
  static ElementPrior of(
      Coordinate coordinate, PriorSpec spec, Function<Definition, Expr> expand, Expander expander) {
    List<Expr> parameters = new ArrayList<>();
    PriorSpec.Prior prior = spec.prior();
    for (int k = 0; prior != null && k < prior.arguments().size(); k++) {
      parameters.add(expand.apply(prior.arguments().get(k)));
      requireValid(prior, k, parameters.get(k).node());
    }
    Optional<Expr> lower = Optional.ofNullable(spec.lower()).map(expand);
    Optional<Expr> upper = Optional.ofNullable(spec.upper()).map(expand);
    Law law = prior == null ? null : prior.law();
    return law instanceof CountFamily counts
        ? new IntegerPrior(coordinate, counts, parameters, lower, upper, expander.spans)
        : new RealPrior(coordinate, (Family) law, parameters, lower, upper, expander.graph);
  }

  private static void requireValid(PriorSpec.Prior prior, int index, Node parameter) {
    boolean positive = prior.law().needsPositive(index);
    boolean isTooSmall = prior.law().allowsZero() ? parameter.value < 0 : parameter.value <= 0;
    if (parameter.isConstant() && (!Double.isFinite(parameter.value) || (positive && isTooSmall))) {
      String reason =
          "in %s, %s must be %s, not %s."
              .formatted(
                  prior.signature(),
                  prior.parameter(index),
                  positive ? "finite and above zero" : "finite",
                  Text.round(parameter.value, 6));
      throw prior.formula().error(prior.arguments().get(index).body().offset(), reason);
    }
  }

  /** Returns the value that formulas see, given the unbounded variable z. */
  Node value(Expr z);

  /** Returns the negative log density of some elements' z, which includes the Jacobian. */
  Node untempered(List<Expr> z);

  /** Whether the prior integrates to one for all values of the coordinates that it depends on. */
  boolean isNormalised();

  /** Returns the sampler of {@code count} elements, from the one with the index {@code offset}. */
  CoordinateSampler sampler(int first, int offset, int count);

  /** Whether the value falls as z rises. */
  default boolean isFalling() {
    return false;
  }

  /** Says how to probe an element for an improper prior, or that it is known to be proper. */
  default Axis axis() {
    return Axis.PROPER;
  }

  /** The logarithm of the size of an element's range if that is fixed and finite, or else zero. */
  default double logVolume() {
    return 0;
  }

  /** Says what a bound that depends on other coordinates does to the prior, if there is one. */
  default Optional<String> note() {
    return Optional.empty();
  }
}
