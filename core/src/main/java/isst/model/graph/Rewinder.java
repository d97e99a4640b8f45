package isst.model.graph;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * Copies the body of a recurrence into a loop that runs backward, for its gradient. The copy reads
 * the finished array where the original carried values from wave to wave.
 */
final class Rewinder {
  private final Graph graph;
  private final Node scan;
  private final Map<Domain, Domain> loops = new HashMap<>();
  private final Map<Node, Node> copies = new HashMap<>();

  Rewinder(Graph graph, Node scan) {
    this.graph = graph;
    this.scan = scan;
  }

  /** Returns the copy of a loop. */
  Domain loop(Domain original) {
    Domain copy = original.isRoot() ? original : loops.get(original);
    if (copy == null) {
      copy = original.rewound(loop(original.parent()));
      loops.put(original, copy);
    }
    return copy;
  }

  /** Returns the copy of a node. One that is outside the recurrence is its own. */
  Node node(Node original) {
    Node copy = original.domain.isRoot() ? original : copies.get(original);
    if (copy == null) {
      boolean isCarried = original.op == Op.CARRIED;
      Node[] operands =
          isCarried
              ? new Node[] {scan}
              : Arrays.stream(original.operands).map(this::node).toArray(Node[]::new);
      Node.Detail detail = original.detail;
      if (detail instanceof Node.Indices rows) {
        detail = new Node.Indices(loop(rows.loop()), rows.indices());
      } else if (detail instanceof Node.Over over) {
        detail = new Node.Over(loop(over.loop()));
      }
      Op op = isCarried ? Op.READ : original.op;
      copy = graph.intern(new Node(op, operands, original.value, loop(original.domain), detail));
      copies.put(original, copy);
      Graph.DeclaredSlope slope = graph.slopeOf(original);
      if (slope != null) {
        graph.declareSlope(copy, node(slope.argument()), node(slope.value()));
      }
    }
    return copy;
  }
}
