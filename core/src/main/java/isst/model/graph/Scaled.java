package isst.model.graph;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A derivative, as a constant times a node. The constants and signs that the chain rule collects
 * are multiplied together here, so that a loop need not apply them to each of its terms.
 */
record Scaled(double factor, Node node) {
  /** A factor beyond this, or below its reciprocal, stays in the node, so that none overflows. */
  private static final double MAX_FACTOR = 1e8;

  /** A longer sum keeps a common factor only if all its terms have that one. */
  private static final int FEW_TERMS = 4;

  /** So many like terms, as from the elements of an array, are summed apart from the others. */
  private static final int MANY_TERMS = 32;

  /** Takes any constant factor out of a node. */
  static Scaled of(Node node) {
    if (node.isConstant() && isModerate(node.value)) {
      return new Scaled(node.value, Node.constant(1));
    }
    boolean hasFactor =
        node.op == Op.MULTIPLY
            && node.operands[1].isConstant()
            && isModerate(node.operands[1].value);
    return hasFactor ? new Scaled(node.operands[1].value, node.operands[0]) : new Scaled(1, node);
  }

  private static boolean isModerate(double factor) {
    return Math.abs(factor) < MAX_FACTOR && Math.abs(factor) > 1 / MAX_FACTOR;
  }

  /** Returns the product of two derivatives, which is zero if either is. */
  Scaled times(Graph graph, Scaled other) {
    Scaled product = new Scaled(factor * other.factor, graph.apply(Op.CHAIN, node, other.node));
    return isModerate(product.factor) ? product : new Scaled(1, product.value(graph));
  }

  /** Returns the same factor times another node, which is linear in this one. */
  Scaled with(Node other) {
    return new Scaled(factor, other);
  }

  Node value(Graph graph) {
    return graph.multiply(node, Node.constant(factor));
  }

  static Scaled sum(Graph graph, List<Scaled> terms) {
    Map<Node, Double> factors = new LinkedHashMap<>();
    terms.stream()
        .filter(term -> !term.node.is(0))
        .forEach(term -> factors.merge(term.node, term.factor, Double::sum));
    factors.values().removeIf(factor -> factor == 0);
    sumLikeTerms(graph, factors);
    boolean hasCommon =
        factors.size() <= FEW_TERMS || factors.values().stream().distinct().count() == 1;
    double first = factors.values().stream().findFirst().orElse(1.0);
    double common = hasCommon && isModerate(first) ? first : 1;
    List<Node> nodes = new ArrayList<>(factors.keySet());
    if (nodes.size() == 2 && Double.valueOf(-common).equals(factors.get(nodes.get(1)))) {
      return new Scaled(common, graph.subtract(nodes.get(0), nodes.get(1)));
    }
    nodes.clear();
    factors.forEach((node, own) -> nodes.add(graph.multiply(node, Node.constant(own / common))));
    return new Scaled(common, graph.sum(nodes));
  }

  /**
   * Replaces many terms with one factor and one operation by their sum. The backward sweep met them
   * last first, so they are reversed, and the loop that computes them can add them as it goes.
   */
  private static void sumLikeTerms(Graph graph, Map<Node, Double> factors) {
    if (factors.size() < MANY_TERMS) {
      return;
    }
    Map<Map.Entry<Op, Double>, List<Node>> kinds = new LinkedHashMap<>();
    factors.forEach(
        (node, factor) ->
            kinds.computeIfAbsent(Map.entry(node.op, factor), k -> new ArrayList<>()).add(node));
    kinds.values().removeIf(nodes -> nodes.size() < MANY_TERMS);
    kinds.values().forEach(nodes -> nodes.forEach(factors::remove));
    kinds.values().forEach(Collections::reverse);
    kinds.forEach((kind, nodes) -> factors.merge(graph.sum(nodes), kind.getValue(), Double::sum));
  }
}
