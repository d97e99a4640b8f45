package isst.model.expression;

import isst.model.graph.Graph;
import isst.model.graph.Node;
import isst.model.graph.Op;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/** A graph node with fluent arithmetic methods, for building expressions from left to right. */
record Expr(Graph graph, Node node) {
  /** A partial derivative, which is built only if its argument depends on the coordinates. */
  record Slope(Expr argument, Supplier<Expr> value) {}

  Expr constant(double value) {
    return new Expr(graph, Node.constant(value));
  }

  boolean isConstant() {
    return node.isConstant();
  }

  boolean is(double value) {
    return node.is(value);
  }

  Expr apply(Op op) {
    return new Expr(graph, graph.apply(op, node));
  }

  Expr apply(Op op, Expr other) {
    return new Expr(graph, graph.apply(op, node, other.node));
  }

  Expr apply(Op op, Expr second, Expr third) {
    return new Expr(graph, graph.apply(op, node, second.node, third.node));
  }

  Expr plus(Expr other) {
    return apply(Op.ADD, other);
  }

  Expr plus(double other) {
    return plus(constant(other));
  }

  Expr minus(Expr other) {
    return apply(Op.SUBTRACT, other);
  }

  Expr minus(double other) {
    return minus(constant(other));
  }

  Expr times(Expr other) {
    return apply(Op.MULTIPLY, other);
  }

  Expr times(double other) {
    return times(constant(other));
  }

  /** A product that is zero if either factor is, as in 0 log 0. */
  Expr timesOrZero(Expr other) {
    return apply(Op.PRODUCT_OR_ZERO, other);
  }

  /** This times a factor, plus a term, rounded once. */
  Expr timesPlus(Expr factor, Expr term) {
    return apply(Op.FMA, factor, term);
  }

  Expr over(Expr other) {
    return apply(Op.DIVIDE, other);
  }

  Expr negated() {
    return times(-1);
  }

  Expr reciprocal() {
    return constant(1).over(this);
  }

  /** One minus this. */
  Expr complement() {
    return constant(1).minus(this);
  }

  /** Half the square. */
  Expr halfSquare() {
    return times(this).times(0.5).withSlope(this, this);
  }

  Expr abs() {
    return apply(Op.ABS);
  }

  Expr exp() {
    return apply(Op.EXP);
  }

  Expr log() {
    return apply(Op.LOG);
  }

  Expr log1p() {
    return new Expr(graph, Builtins.log1p(graph, node));
  }

  Expr lgamma() {
    return apply(Op.LGAMMA);
  }

  /** One where this is less than the other, and otherwise zero. */
  Expr below(Expr other) {
    return apply(Op.LESS, other);
  }

  Expr below(double other) {
    return below(constant(other));
  }

  Expr atMost(Expr other) {
    return below(other).plus(apply(Op.EQUAL, other));
  }

  Expr above(double other) {
    return constant(other).below(this);
  }

  /** Returns {@code then} where this value is not zero, and {@code otherwise} where it is. */
  Expr choose(Expr then, Expr otherwise) {
    return new Expr(graph, graph.select(node, then.node, otherwise.node));
  }

  /** Chooses between two values, and builds only those that can be needed. */
  Expr choose(Supplier<Expr> then, Supplier<Expr> otherwise) {
    if (node.isKnown()) {
      double[] values = node.numbers(node.domain);
      long zeros = Arrays.stream(values).filter(value -> value == 0).count();
      if (zeros == 0 || zeros == values.length) {
        return (zeros == 0 ? then : otherwise).get();
      }
    }
    return choose(then.get(), otherwise.get());
  }

  Expr choose(double then, double otherwise) {
    return choose(constant(then), constant(otherwise));
  }

  /**
   * Declares this value's derivative with respect to its argument, by {@link Graph#declareSlope}.
   */
  Expr withSlope(Expr argument, Expr slope) {
    graph.declareSlope(node, argument.node, slope.node);
    return this;
  }

  /** This value, with a gradient of zero. */
  Expr detached() {
    return node.isKnown() ? this : apply(Op.DETACHED);
  }

  /** Returns this value with the given partial derivatives in place of its own gradient. */
  Expr withSlopes(Slope... slopes) {
    Map<Expr, Expr> totals = new LinkedHashMap<>();
    for (Slope slope : slopes) {
      if (!node.isKnown() && !slope.argument.node.isKnown()) {
        totals.merge(slope.argument, slope.value.get(), Expr::plus);
      }
    }
    // A node has only one declared slope, so each is carried by a zero that is added to the value.
    Expr result = detached();
    for (Map.Entry<Expr, Expr> total : totals.entrySet()) {
      Expr zero = constant(0).apply(Op.DETACHED, total.getKey(), this);
      result = result.plus(zero.withSlope(total.getKey(), total.getValue()));
    }
    return result;
  }
}
