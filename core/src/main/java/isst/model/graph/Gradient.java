package isst.model.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reverse-mode differentiation, which adds the derivatives to the graph as more nodes.
 *
 * <p>Each outermost loop is differentiated separately, and the chain rule is applied to its totals.
 * So one pass over the data gives both the sum and its derivatives, and no per-term values are
 * stored.
 */
public final class Gradient {
  // Not static, since a constant takes its id from the graph that uses it.
  private final Node zero = Node.constant(0);
  private final Node one = Node.constant(1);

  private final Graph graph;

  /** For each node's id, the contributions so far to the derivative with respect to that node. */
  private final TreeMap<Integer, List<Node>> contributions = new TreeMap<>();

  /** The contributions to nodes outside the loop being differentiated, or null outside loops. */
  private final @Nullable Map<Integer, List<Node>> outside;

  private Gradient(Graph graph, @Nullable Map<Integer, List<Node>> outside) {
    this.graph = graph;
    this.outside = outside;
  }

  /** Returns the derivative of a node of the graph with respect to each input. */
  public static List<Node> of(Graph graph, Node output) {
    Gradient gradient = new Gradient(graph, null);
    gradient.contribute(output, Node.constant(1), Domain.ROOT);
    gradient.sweep();
    return IntStream.range(0, graph.inputs())
        .mapToObj(id -> graph.intern(graph.sum(gradient.contributions.getOrDefault(id, List.of()))))
        .toList();
  }

  private void sweep() {
    while (!contributions.isEmpty() && contributions.lastKey() >= graph.inputs()) {
      Map.Entry<Integer, List<Node>> latest = contributions.pollLastEntry();
      Node adjoint = graph.sum(latest.getValue());
      if (!adjoint.is(0)) {
        propagate(graph.node(latest.getKey()), adjoint);
      }
    }
  }

  /** Adds a term to a node's adjoint, summed over the iterations of a loop that reads the node. */
  private void contribute(Node node, Node term, Domain loop) {
    if (!node.isKnown()) {
      (outside != null && node.domain.isRoot() ? outside : contributions)
          .computeIfAbsent(node.id, id -> new ArrayList<>(2))
          .add(loop.equals(node.domain) ? term : graph.reduce(term, loop, node.domain));
    }
  }

  private void propagate(Node node, Node adjoint) {
    Graph.DeclaredSlope declared = graph.slopeOf(node);
    if (declared != null) {
      contribute(declared.argument(), chain(adjoint, declared.value()), node.domain);
    } else if (node.op == Op.REDUCE && node.domain.isRoot()) {
      Map<Integer, List<Node>> totals = new TreeMap<>();
      Gradient loop = new Gradient(graph, totals);
      loop.contribute(node.operands[0], one, node.loop());
      loop.sweep();
      totals.forEach(
          (id, terms) -> contribute(graph.node(id), chain(adjoint, graph.sum(terms)), Domain.ROOT));
    } else if (node.op == Op.GATHER) {
      List<Node> sums = graph.scatter(adjoint, node);
      for (int i = 0; i < sums.size(); i++) {
        contribute(node.operands[i], sums.get(i), Domain.ROOT);
      }
    } else {
      for (int i = 0; i < node.operands.length; i++) {
        if (!node.operands[i].isKnown()) {
          contribute(node.operands[i], operandAdjoint(node, i, adjoint), node.loop());
        }
      }
    }
  }

  /** Returns the contribution of a node's adjoint to the adjoint of one operand. */
  private Node operandAdjoint(Node node, int operand, Node adjoint) {
    Node a = node.operands[0];
    Node b = node.operands[node.operands.length - 1];
    return switch (node.op) {
      case SELECT -> operand == 0 ? zero : route(a, operand == 1, adjoint);
      case MAX -> route(graph.apply(Op.LESS, a, b), operand == 1, adjoint);
      case MIN -> route(graph.apply(Op.LESS, b, a), operand == 1, adjoint);
      // Negate the adjoint, not the sine: the terms of a sum usually share the adjoint, so one
      // negation serves them all.
      case COS -> chain(graph.negate(adjoint), graph.apply(Op.SIN, a));
      default -> chain(adjoint, partial(node, operand == 0, a, b));
    };
  }

  private Node route(Node condition, boolean whereTrue, Node adjoint) {
    return graph.select(condition, whereTrue ? adjoint : zero, whereTrue ? zero : adjoint);
  }

  private Node partial(Node node, boolean first, Node a, Node b) {
    return switch (node.op) {
      case SUM, ADD, REDUCE -> one;
      case SUBTRACT, GAP -> Node.constant(first ? 1 : -1);
      case MULTIPLY, CHAIN -> first ? b : a;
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
