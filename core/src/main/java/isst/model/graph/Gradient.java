package isst.model.graph;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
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
 *
 * <p>A recurrence is differentiated by a second loop, which runs from its last wave to its first.
 * That loop computes the body again from the stored results, and carries the adjoints backward.
 */
public final class Gradient {

  private final Graph graph;
  private final Partials partials;
  private final Tables tables;

  /** For each node's id, the contributions so far to the derivative with respect to that node. */
  private final TreeMap<Integer, List<Scaled>> contributions = new TreeMap<>();

  /** The contributions to nodes outside the loop being differentiated, or null outside loops. */
  private final @Nullable Map<Integer, List<Scaled>> outside;

  /** For each id of a recurrence's array, the contributions to the adjoints of its rows. */
  private final Map<Integer, ArrayAdjoint> arrays = new HashMap<>();

  /** The reads of arrays in the loop being differentiated. */
  private final List<Read> reads = new ArrayList<>();

  private final GatherAdjoints gathers;

  private record Read(Node array, Node.Indices rows, Node adjoint) {}

  private Gradient(Graph graph, @Nullable Map<Integer, List<Scaled>> outside) {
    this.graph = graph;
    partials = new Partials(graph);
    tables = new Tables(graph);
    gathers = new GatherAdjoints(graph);
    this.outside = outside;
  }

  /** Returns the derivative of a node of the graph with respect to each input. */
  public static List<Node> of(Graph graph, Node output) {
    Gradient gradient = new Gradient(graph, null);
    gradient.contribute(output, one(), Domain.ROOT);
    gradient.sweep();
    return IntStream.range(0, graph.inputs())
        .mapToObj(id -> Scaled.sum(graph, gradient.contributions.getOrDefault(id, List.of())))
        .map(sum -> graph.intern(sum.value(graph)))
        .toList();
  }

  private void sweep() {
    while (!contributions.isEmpty() && contributions.lastKey() >= graph.inputs()) {
      Map.Entry<Integer, List<Scaled>> latest = contributions.pollLastEntry();
      Scaled adjoint = Scaled.sum(graph, latest.getValue());
      if (!adjoint.node().is(0)) {
        propagate(graph.node(latest.getKey()), adjoint);
      }
    }
  }

  /** Adds a term to a node's adjoint, summed over the iterations of a loop that reads the node. */
  private void contribute(Node node, Scaled term, Domain loop) {
    if (!node.isKnown()) {
      (outside != null && node.domain.isRoot() ? outside : contributions)
          .computeIfAbsent(node.id, id -> new ArrayList<>(2))
          .add(
              loop.equals(node.domain)
                  ? term
                  : term.with(graph.reduce(term.node(), loop, node.domain)));
    }
  }

  private void propagate(Node node, Scaled adjoint) {
    Graph.DeclaredSlope declared = graph.slopeOf(node);
    if (declared != null) {
      contribute(
          declared.argument(), adjoint.times(graph, Scaled.of(declared.value())), node.domain);
    } else if (node.op == Op.REDUCE && node.domain.isRoot()) {
      handOver(swept(node.operands[0], one(), node.loop()), adjoint);
    } else if (node.op == Op.SCAN) {
      propagateBackward(node);
    } else if (node.op == Op.ELEMENT) {
      adjointOf(node.operands[0]).addRow((int) node.value, adjoint.value(graph));
    } else if (node.op == Op.READ) {
      reads.add(
          new Read(
              node.operands[0],
              new Node.Indices(node.domain, node.indices()),
              adjoint.value(graph)));
    } else if (node.op == Op.GATHER) {
      gathers.add(node, adjoint);
    } else {
      for (int i = 0; i < node.operands.length; i++) {
        if (!node.operands[i].isKnown()) {
          contribute(node.operands[i], partials.operandAdjoint(node, i, adjoint), node.loop());
        }
      }
    }
  }

  /** Returns the derivatives within one outermost loop, of a term with the given adjoint. */
  private Gradient swept(Node term, Scaled adjoint, Domain loop) {
    Gradient inner = new Gradient(graph, new TreeMap<>());
    inner.contribute(term, adjoint, loop);
    inner.sweep();
    inner.gathers.handOver((node, slope) -> inner.contribute(node, slope, Domain.ROOT));
    return inner;
  }

  /** Adds what a loop contributes to the nodes and arrays outside it, times a factor. */
  private void handOver(Gradient loop, Scaled factor) {
    requireNonNull(loop.outside)
        .forEach(
            (id, terms) ->
                contribute(
                    graph.node(id), factor.times(graph, Scaled.sum(graph, terms)), Domain.ROOT));
    for (Read read : loop.reads) {
      Node sums = tables.scatter(List.of(read.adjoint), List.of(read.rows), (int) read.array.value);
      adjointOf(read.array).addArray(sums, factor.value(graph));
    }
  }

  /** An array has no single adjoint, so a 1 stands in for it and makes the sweep stop there. */
  private ArrayAdjoint adjointOf(Node array) {
    contributions.putIfAbsent(array.id, List.of(one()));
    return arrays.computeIfAbsent(array.id, id -> new ArrayAdjoint());
  }

  private void propagateBackward(Node scan) {
    Rewinder copy = new Rewinder(graph, scan);
    Domain loop = copy.loop(scan.loop());
    Node term = copy.node(scan.operands[0]);
    Node fromOutside = requireNonNull(arrays.get(scan.id)).byIteration(graph, loop);
    Node fromLaterWaves = tables.carried(Tables.ownRows(loop));
    Gradient inner = swept(term, Scaled.of(graph.add(fromOutside, fromLaterWaves)), loop);
    List<Read> own = inner.reads.stream().filter(read -> read.array.id == scan.id).toList();
    inner.reads.removeIf(read -> read.array.id == scan.id);
    handOver(inner, one());
    tables.scan(
        loop, own.stream().map(Read::adjoint).toList(), own.stream().map(Read::rows).toList());
  }

  private static Scaled one() {
    return Scaled.of(Node.constant(1));
  }
}
