package isst.model.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** Collects the derivatives of an output with respect to the rows of a recurrence's array. */
final class ArrayAdjoint {
  /** The derivatives of one loop that reads the array, and that loop's own adjoint. */
  private record OfLoop(Node array, Node factor) {}

  private final List<OfLoop> ofLoops = new ArrayList<>();
  private final SortedMap<Integer, List<Node>> ofRows = new TreeMap<>();

  void addArray(Node array, Node factor) {
    ofLoops.add(new OfLoop(array, factor));
  }

  void addRow(int row, Node adjoint) {
    ofRows.computeIfAbsent(row, unused -> new ArrayList<>()).add(adjoint);
  }

  /** Returns the node whose value in iteration i of a loop is the derivative for row i. */
  Node byIteration(Graph graph, Domain loop) {
    List<Node> terms = new ArrayList<>();
    Node.Indices own = Tables.ownRows(loop);
    for (OfLoop each : ofLoops) {
      terms.add(graph.apply(Op.CHAIN, each.factor, new Tables(graph).read(each.array, own)));
    }
    if (!ofRows.isEmpty()) {
      List<Node> choices = new ArrayList<>(List.of(Node.constant(0)));
      int[] chosen = new int[loop.size()];
      ofRows.forEach(
          (row, adjoints) -> {
            chosen[row] = choices.size();
            choices.add(graph.sum(adjoints));
          });
      terms.add(graph.gather(loop, choices, chosen));
    }
    return graph.sum(terms);
  }
}
