package isst.model.expression;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Reverse-mode differentiation, which adds the derivatives to the graph as more nodes. */
final class Gradient {
  // Not static, since a constant takes its id from the graph that uses it.
  private final Node zero = Node.constant(0);
  private final Node one = Node.constant(1);

  private final Graph graph;

  /** For each node, the contributions so far to the output's derivative with respect to it. */
  private final Map<Integer, List<Node>> contributions = new HashMap<>();

  private Gradient(Graph graph) {
    this.graph = graph;
  }

  /** Returns the derivative of a node of the graph with respect to each input. */
  static List<Node> of(Graph graph, Node output) {
    Gradient gradient = new Gradient(graph);
    gradient.contribute(output, Node.constant(1));
    for (int id = output.id; id >= graph.inputs(); id--) {
      Node adjoint = gradient.adjointOf(id);
      if (!adjoint.is(0)) {
        gradient.propagate(graph.node(id), adjoint);
      }
    }
    return IntStream.range(0, graph.inputs())
        .mapToObj(id -> graph.intern(gradient.adjointOf(id)))
        .toList();
  }

  private Node adjointOf(int id) {
    List<Node> terms = contributions.remove(id);
    return terms == null ? Node.constant(0) : graph.sum(terms);
  }

  private void contribute(Node node, Node term) {
    contributions.computeIfAbsent(node.id, id -> new ArrayList<>(2)).add(term);
  }

  private void propagate(Node node, Node adjoint) {
    for (int i = 0; i < node.operands.length; i++) {
      if (!node.operands[i].isConstant()) {
        contribute(node.operands[i], share(node, i, adjoint));
      }
    }
  }

  /** The part of a node's adjoint that passes to one operand. */
  private Node share(Node node, int operand, Node adjoint) {
    Node a = node.operands[0];
    Node b = node.operands[node.operands.length - 1];
    return switch (node.op) {
      case SELECT -> operand == 0 ? zero : route(a, operand == 1, adjoint);
      case MAX -> route(graph.apply(Op.LESS, a, b), operand == 1, adjoint);
      case MIN -> route(graph.apply(Op.LESS, b, a), operand == 1, adjoint);
      // The sign goes on the adjoint, which the terms of a sum usually have in common.
      case COS -> chain(graph.negate(adjoint), graph.apply(Op.SIN, a));
      default -> chain(adjoint, partial(node, operand == 0, a, b));
    };
  }

  private Node route(Node condition, boolean whereTrue, Node adjoint) {
    return graph.select(condition, whereTrue ? adjoint : zero, whereTrue ? zero : adjoint);
  }

  private Node partial(Node node, boolean first, Node a, Node b) {
    return switch (node.op) {
      case SUM, ADD -> one;
      case SUBTRACT, GAP -> Node.constant(first ? 1 : -1);
      case MULTIPLY -> first ? b : a;
      case DIVIDE -> first ? reciprocal(b) : graph.negate(graph.divide(node, b));
      case LESS, EQUAL, FLOOR, LOG1P_REMAINDER -> zero;
      case POW ->
          first
              ? chain(b, graph.apply(Op.POW, a, graph.subtract(b, one)))
              : chain(node, graph.apply(Op.LOG, a));
      case ATAN2 -> chain(first ? b : graph.negate(a), reciprocal(graph.add(square(a), square(b))));
      case ABS -> graph.subtract(graph.apply(Op.LESS, zero, a), graph.apply(Op.LESS, a, zero));
      case SQRT -> graph.divide(Node.constant(0.5), node);
      case EXP -> node;
      case EXPM1 -> graph.apply(Op.EXP, a);
      case LOG -> reciprocal(a);
      case SIN -> graph.apply(Op.COS, a);
      case ASIN, ACOS ->
          graph.divide(
              Node.constant(node.op == Op.ASIN ? 1 : -1),
              graph.apply(Op.SQRT, graph.subtract(one, square(a))));
      case ATAN -> reciprocal(graph.add(one, square(a)));
      case SINH -> graph.apply(Op.COSH, a);
      case COSH -> graph.apply(Op.SINH, a);
      case TANH -> graph.subtract(one, square(node));
      case ERF ->
          graph.multiply(
              Node.constant(2 / Math.sqrt(Math.PI)), graph.apply(Op.EXP, graph.negate(square(a))));
      case LGAMMA -> graph.apply(Op.DIGAMMA, a);
      default -> throw new IllegalArgumentException("No partial derivative for " + node.op);
    };
  }

  private Node chain(Node a, Node b) {
    return graph.apply(Op.CHAIN, a, b);
  }

  private Node reciprocal(Node a) {
    return graph.divide(one, a);
  }

  private Node square(Node a) {
    return graph.multiply(a, a);
  }
}
