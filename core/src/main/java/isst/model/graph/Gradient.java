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

  private final Graph graph;
  private final Partials partials;

  /** For each node's id, the contributions so far to the derivative with respect to that node. */
  private final TreeMap<Integer, List<Node>> contributions = new TreeMap<>();

  /** The contributions to nodes outside the loop being differentiated, or null outside loops. */
  private final @Nullable Map<Integer, List<Node>> outside;

  private Gradient(Graph graph, @Nullable Map<Integer, List<Node>> outside) {
    this.graph = graph;
    partials = new Partials(graph);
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
      loop.contribute(node.operands[0], Node.constant(1), node.loop());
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
          contribute(node.operands[i], partials.operandAdjoint(node, i, adjoint), node.loop());
        }
      }
    }
  }

  private Node chain(Node a, Node b) {
    return graph.apply(Op.CHAIN, a, b);
  }
}
