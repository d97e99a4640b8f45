package isst.model.graph;

import java.util.List;

/** The derivative of each arithmetic {@link Op}, as more nodes of a graph. */
final class Partials {
  private static final List<Op> VON_MISES_SLOPES =
      List.of(Op.VON_MISES_TAIL_X_SLOPE, Op.VON_MISES_TAIL_MU_SLOPE, Op.VON_MISES_TAIL_KAPPA_SLOPE);

  // Not static, since a constant takes its id from the graph that uses it.
  private final Node zero = Node.constant(0);
  private final Node one = Node.constant(1);

  private final Graph graph;

  Partials(Graph graph) {
    this.graph = graph;
  }

  /** Returns the contribution of a node's adjoint to the adjoint of one operand. */
  Scaled operandAdjoint(Node node, int operand, Scaled adjoint) {
    Node a = node.operands[0];
    Node b = node.operands[node.operands.length - 1];
    return switch (node.op) {
      case SELECT -> operand == 0 ? Scaled.of(zero) : route(a, operand == 1, adjoint);
      case MAX -> route(graph.apply(Op.LESS, a, b), operand == 1, adjoint);
      case MIN -> route(graph.apply(Op.LESS, b, a), operand == 1, adjoint);
      case FMA -> operand == 2 ? adjoint : times(adjoint, node.operands[1 - operand]);
      case VON_MISES_TAIL ->
          times(adjoint, graph.apply(VON_MISES_SLOPES.get(operand), a, node.operands[1], b));
      default -> times(adjoint, partial(node, operand == 0, a, b));
    };
  }

  private Scaled times(Scaled adjoint, Node partial) {
    return adjoint.times(graph, Scaled.of(partial));
  }

  private Scaled route(Node condition, boolean whereTrue, Scaled adjoint) {
    Node routed = adjoint.node();
    return adjoint.with(
        graph.select(condition, whereTrue ? routed : zero, whereTrue ? zero : routed));
  }

  private Node partial(Node node, boolean first, Node a, Node b) {
    return switch (node.op) {
      case SUM, ADD, REDUCE -> one;
      case SUBTRACT, GAP -> Node.constant(first ? 1 : -1);
      case MULTIPLY, CHAIN, PRODUCT_OR_ZERO -> first ? b : a;
      case DIVIDE -> first ? reciprocal(b) : graph.negate(graph.multiply(node, reciprocal(b)));
      case LESS, EQUAL, FLOOR, LOG1P_REMAINDER, LOG_ERROR, DETACHED -> zero;
      case POW ->
          first
              ? chain(b, graph.apply(Op.POW, a, graph.subtract(b, one)))
              : chain(node, graph.apply(Op.LOG, a));
      case ATAN2 -> chain(first ? b : graph.negate(a), reciprocal(graph.add(square(a), square(b))));
      case ABS -> graph.subtract(graph.apply(Op.LESS, zero, a), graph.apply(Op.LESS, a, zero));
      case SQRT -> graph.multiply(reciprocal(node), Node.constant(0.5));
      case EXP -> node;
      case EXPM1 -> graph.apply(Op.EXP, a);
      case LOG -> reciprocal(a);
      case SIN -> graph.apply(Op.COS, a);
      case COS -> graph.negate(graph.apply(Op.SIN, a));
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
      case VON_MISES_NORMALISER -> graph.negate(graph.apply(Op.CIRCULAR_VARIANCE, a));
      case LOG_BETA ->
          graph.apply(Op.DIGAMMA_GAP, graph.add(a, b), first ? a : b, graph.negate(first ? b : a));
      case LOG_CHOOSE -> {
        Node rest = graph.subtract(a, b);
        Node restPlusOne = graph.add(rest, one);
        yield first
            ? graph.apply(Op.DIGAMMA_GAP, restPlusOne, graph.add(a, one), b)
            : graph.apply(Op.DIGAMMA_GAP, graph.add(b, one), restPlusOne, graph.subtract(rest, b));
      }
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
