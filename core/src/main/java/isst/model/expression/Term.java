package isst.model.expression;

import isst.model.graph.Graph;
import isst.model.graph.Node;
import isst.model.graph.Op;

/** A node with its graph, so that mathematics can be written from left to right. */
record Term(Graph graph, Node node) {
  Term constant(double value) {
    return new Term(graph, Node.constant(value));
  }

  boolean isConstant() {
    return node.isConstant();
  }

  boolean is(double value) {
    return node.is(value);
  }

  Term apply(Op op) {
    return new Term(graph, graph.apply(op, node));
  }

  Term apply(Op op, Term other) {
    return new Term(graph, graph.apply(op, node, other.node));
  }

  Term plus(Term other) {
    return apply(Op.ADD, other);
  }

  Term plus(double other) {
    return plus(constant(other));
  }

  Term minus(Term other) {
    return apply(Op.SUBTRACT, other);
  }

  Term minus(double other) {
    return minus(constant(other));
  }

  Term times(Term other) {
    return apply(Op.MULTIPLY, other);
  }

  Term times(double other) {
    return times(constant(other));
  }

  /** A product that is zero if either factor is, as in 0 log 0. */
  Term timesOrZero(Term other) {
    return apply(Op.CHAIN, other);
  }

  Term over(Term other) {
    return apply(Op.DIVIDE, other);
  }

  Term negated() {
    return times(-1);
  }

  Term reciprocal() {
    return constant(1).over(this);
  }

  /** One minus this. */
  Term complement() {
    return constant(1).minus(this);
  }

  /** Half the square. */
  Term halfSquare() {
    return times(this).times(0.5).withSlope(this, this);
  }

  Term abs() {
    return apply(Op.ABS);
  }

  Term exp() {
    return apply(Op.EXP);
  }

  Term log() {
    return apply(Op.LOG);
  }

  Term log1p() {
    return new Term(graph, Builtins.log1p(graph, node));
  }

  Term lgamma() {
    return apply(Op.LGAMMA);
  }

  /** One where this is less than the other, and otherwise zero. */
  Term below(Term other) {
    return apply(Op.LESS, other);
  }

  Term below(double other) {
    return below(constant(other));
  }

  Term above(double other) {
    return constant(other).below(this);
  }

  /** The first where this is not zero, and the second where it is. */
  Term choose(Term then, Term otherwise) {
    return new Term(graph, graph.select(node, then.node, otherwise.node));
  }

  Term choose(double then, double otherwise) {
    return choose(constant(then), constant(otherwise));
  }

  /** States the derivative of this, a function of one argument: see {@link Graph#declareSlope}. */
  Term withSlope(Term argument, Term slope) {
    graph.declareSlope(node, argument.node, slope.node);
    return this;
  }
}
