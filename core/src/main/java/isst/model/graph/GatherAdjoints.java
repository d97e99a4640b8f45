package isst.model.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;

/** Hands the adjoints of one loop's gathers back to the nodes that they read. */
final class GatherAdjoints {
  private final Graph graph;
  private final List<Gathered> all = new ArrayList<>();

  private record Gathered(Node gather, Scaled adjoint) {
    int depth() {
      return gather.domain.depth();
    }
  }

  GatherAdjoints(Graph graph) {
    this.graph = graph;
  }

  void add(Node gather, Scaled adjoint) {
    all.add(new Gathered(gather, adjoint));
  }

  /**
   * Passes on each node's derivative. Nested loops read a node many times, as a sum over pairs
   * does, so their gathers share one array. A simple loop fills an array for each gather faster.
   */
  void handOver(BiConsumer<Node, Scaled> contribute) {
    if (all.stream().anyMatch(each -> each.depth() > 1)) {
      // The inner loops go first, or their writes would wait for an outer one, and not be fused.
      all.sort(Comparator.comparingInt(Gathered::depth).reversed());
      scatter(all, contribute);
    } else {
      all.forEach(each -> scatter(List.of(each), contribute));
    }
  }

  private void scatter(List<Gathered> gathers, BiConsumer<Node, Scaled> contribute) {
    int[] ids =
        gathers.stream()
            .flatMap(each -> Arrays.stream(each.gather.operands))
            .mapToInt(Node::id)
            .distinct()
            .sorted()
            .toArray();
    double common = gathers.get(0).adjoint.factor();
    List<Node> terms = new ArrayList<>();
    List<Node.Indices> targets = new ArrayList<>();
    for (Gathered each : gathers) {
      terms.add(new Scaled(each.adjoint.factor() / common, each.adjoint.node()).value(graph));
      int[] rows =
          Arrays.stream(each.gather.indices())
              .map(k -> Arrays.binarySearch(ids, each.gather.operands[k].id))
              .toArray();
      targets.add(new Node.Indices(each.gather.domain, rows));
    }
    Tables tables = new Tables(graph);
    Node sums = tables.scatter(terms, targets, ids.length);
    for (int row = 0; row < ids.length; row++) {
      contribute.accept(graph.node(ids[row]), new Scaled(common, tables.element(sums, row)));
    }
  }
}
