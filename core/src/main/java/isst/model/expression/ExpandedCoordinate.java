package isst.model.expression;

import isst.input.InputException;
import isst.input.Text;
import isst.model.TailProbe.Axis;
import isst.model.expression.Symbols.Definition;
import isst.model.graph.Graph;
import isst.model.graph.Node;
import isst.model.graph.Op;
import isst.model.prior.Family;
import isst.model.prior.Family.Support;
import isst.model.prior.Interval;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A coordinate expanded into graph nodes: the constrained values that formulas see, and the terms
 * that its prior and its Jacobian add to the untempered energy U.
 */
final class ExpandedCoordinate {
  final Coordinate coordinate;

  /** The index of this coordinate's first element in a walker's position. */
  final int first;

  private final Graph graph;
  private final @Nullable Family family;
  private final List<Expr> parameters = new ArrayList<>();

  /** The lower bound, tightened to the prior's support. An absent bound is infinite. */
  private final Expr lower;

  private final Expr upper;

  /** The logarithm of the prior's mass between the bounds, where it is known. */
  private final Optional<Expr> logMass;

  private final List<Node> values;

  ExpandedCoordinate(
      Coordinate coordinate, int first, Graph graph, Function<Definition, Node> expander) {
    this.coordinate = coordinate;
    this.first = first;
    this.graph = graph;
    PriorSpec given = coordinate.priorSpec;
    PriorSpec.Prior prior = given.prior();
    family = prior == null ? null : prior.family();
    if (prior != null) {
      for (Definition argument : prior.arguments()) {
        parameters.add(expr(expander.apply(argument)));
        checkLastParameter(prior.family(), argument);
      }
    }
    lower = tighter(Op.MAX, support(0), given.lower(), expander);
    upper = tighter(Op.MIN, support(1), given.upper(), expander);
    if (lower.isConstant() && upper.isConstant()) {
      checkBounds(lower.node().value, upper.node().value);
    }
    logMass =
        family == null || isFlat()
            ? Optional.of(constant(0))
            : Tails.logMass(family, parameters, lower, upper);
    if (logMass.filter(m -> m.isConstant() && !Double.isFinite(m.node().value)).isPresent()) {
      throw error("the prior has next to no mass between the bounds.");
    }
    values = IntStream.range(0, coordinate.length()).mapToObj(this::boundedValue).toList();
  }

  private void checkLastParameter(Family of, Definition argument) {
    int index = parameters.size() - 1;
    Node node = parameters.get(index).node();
    boolean positive = of.needsPositive(index);
    if (node.isConstant() && (!Double.isFinite(node.value) || (positive && node.value <= 0))) {
      String reason =
          "in %s, %s must be %s, not %s."
              .formatted(
                  of.signature(),
                  of.parameters().get(index),
                  positive ? "finite and above zero" : "finite",
                  Text.round(node.value, 6));
      throw argument.formula().error(argument.body().offset(), reason);
    }
  }

  private void checkBounds(double low, double high) {
    String bounds = Text.round(low, 6) + " and " + Text.round(high, 6);
    if (!(low < high)) {
      String whose = family == null ? "its bounds are " : "with its prior, its bounds are ";
      throw error(whose + bounds + ". The lower must be below the upper.");
    } else if (isBox() && Double.isInfinite(high - low)) {
      throw error("its bounds, " + bounds + ", are too far apart.");
    }
  }

  /** The lower end (0) or the upper end (1) of the prior's support. */
  private Expr support(int end) {
    return switch (family == null ? Support.LINE : family.support()) {
      case LINE -> constant(end == 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
      case POSITIVE -> constant(end == 0 ? 0 : Double.POSITIVE_INFINITY);
      case UNIT_INTERVAL -> constant(end);
      case BETWEEN_PARAMETERS -> parameters.get(end);
    };
  }

  private Expr tighter(
      Op extreme, Expr implied, @Nullable Definition given, Function<Definition, Node> expander) {
    if (given == null) {
      return implied;
    }
    Expr bound = expr(expander.apply(given));
    boolean absent = implied.isConstant() && Double.isInfinite(implied.node().value);
    return absent ? bound : implied.apply(extreme, bound);
  }

  /**
   * Returns the map to an element's constrained value, or to its logarithm if it is log-uniform.
   */
  private Transform transform(int element) {
    Expr z = expr(graph.node(first + element));
    if (hasWalls()) {
      return new Transform(
          z, constant(Double.NEGATIVE_INFINITY), constant(Double.POSITIVE_INFINITY));
    }
    return family == Family.LOGUNIFORM
        ? new Transform(z, lower.log(), upper.log())
        : new Transform(z, lower, upper);
  }

  /** Whether walkers move the value itself, because a map from its bounds would lose its digits. */
  private boolean hasWalls() {
    return lower.isConstant()
        && upper.isConstant()
        && new Interval(lower.node().value, upper.node().value).isRemote();
  }

  private Node boundedValue(int element) {
    Expr value = transform(element).value();
    return (family == Family.LOGUNIFORM ? value.exp() : value).node();
  }

  /** Returns an element's constrained value, which is what formulas see. */
  Node value(int element) {
    return values.get(element);
  }

  /** Returns the negative log prior on the unconstrained scale, including the Jacobian. */
  Node untempered() {
    Coordinate.Range period = coordinate.period;
    if (period != null) {
      return Node.constant(coordinate.length() * StrictMath.log(period.high() - period.low()));
    }
    List<Node> terms = new ArrayList<>();
    for (int element = 0; element < coordinate.length(); element++) {
      Transform x = transform(element);
      terms.add(untempered(x).node());
      if (hasWalls()) {
        terms.add(
            x.z().below(lower).plus(upper.below(x.z())).choose(Double.POSITIVE_INFINITY, 0).node());
      }
    }
    logMass.ifPresent(mass -> terms.add(mass.times(coordinate.length()).node()));
    if (isFlat() && family != null) {
      // A flat prior's density does not involve its bounds, so add an infinite energy where the
      // upper bound is below the lower.
      terms.add(upper.below(lower).choose(Double.POSITIVE_INFINITY, 0).node());
    }
    return graph.sum(terms);
  }

  private Expr untempered(Transform x) {
    if (isFlat()) {
      return hasWalls() ? upper.minus(lower).log() : x.gaussian();
    }
    Expr logJacobian = x.logJacobian();
    return (family == null
            ? logJacobian
            : LogDensities.inSupport(family, x, parameters).plus(logJacobian))
        .negated();
  }

  private boolean isBox() {
    return !lower.is(Double.NEGATIVE_INFINITY) && !upper.is(Double.POSITIVE_INFINITY);
  }

  /**
   * Whether the prior is uniform or log-uniform between two bounds. The unconstrained variable is
   * then standard normal.
   */
  private boolean isFlat() {
    return family == null
        ? isBox() && lower.isConstant() && upper.isConstant()
        : family.support() == Support.BETWEEN_PARAMETERS;
  }

  /** Returns the logarithm of the size of the elements' ranges, if they are fixed and finite. */
  double logVolume() {
    boolean isFixedBox = isBox() && lower.isConstant() && upper.isConstant();
    double width = isFixedBox ? upper.node().value - lower.node().value : coordinate.periodLength();
    return Double.isFinite(width) ? coordinate.length() * StrictMath.log(width) : 0;
  }

  /** Whether the prior integrates to one for all values of the coordinates that it depends on. */
  boolean isNormalised() {
    return coordinate.period != null || isFlat() || (family != null && logMass.isPresent());
  }

  /** Says how to probe this coordinate for an improper prior, or that it is known to be proper. */
  Axis axis() {
    if (coordinate.period != null || family != null || isBox()) {
      return Axis.PROPER;
    }
    Transform x = transform(0);
    return x.hasLower() || x.hasUpper() ? Axis.LOGARITHMIC : Axis.LINEAR;
  }

  /** Returns the sampler of this coordinate's starting values and prior draws. */
  CoordinateSampler sampler() {
    List<Node> nodes = new ArrayList<>(parameters.stream().map(Expr::node).toList());
    nodes.addAll(List.of(lower.node(), upper.node()));
    Family drawn = family == null && isBox() ? Family.UNIFORM : family;
    Transform x = transform(0);
    return new CoordinateSampler(
        coordinate, first, drawn, nodes, x.hasLower() != x.hasUpper(), hasWalls());
  }

  private Expr expr(Node node) {
    return new Expr(graph, node);
  }

  private Expr constant(double value) {
    return expr(Node.constant(value));
  }

  private InputException error(String reason) {
    return new InputException(coordinate.label + ": " + reason);
  }
}
