package isst.model.graph;

import java.util.List;
import java.util.stream.IntStream;

/** Makes the nodes that are whole arrays, and those that read their rows. */
public record Tables(Graph graph) {
  /** Returns the array whose row i is a term's value in iteration i of an outermost loop. */
  public Node collect(Node term, Domain loop) {
    return scan(loop, List.of(term), List.of(ownRows(loop)));
  }

  /** Returns the array, with a row for each iteration of a loop, to which some terms are added. */
  Node scan(Domain loop, List<Node> terms, List<Node.Indices> targets) {
    Node[] operands = terms.stream().map(graph::intern).toArray(Node[]::new);
    Node.Writes writes = new Node.Writes(loop, targets);
    loop.scan = graph.intern(new Node(Op.SCAN, operands, loop.size(), Domain.ROOT, writes));
    return loop.scan;
  }

  /** Returns the array whose row k sums some terms over their iterations that have the index k. */
  Node scatter(List<Node> terms, List<Node.Indices> targets, int rows) {
    Node[] operands = terms.stream().map(graph::intern).toArray(Node[]::new);
    Node.Writes writes = new Node.Writes(targets.get(0).loop().outermost(), targets);
    return graph.intern(new Node(Op.SCATTER, operands, rows, Domain.ROOT, writes));
  }

  /** Returns one row of an array. */
  public Node element(Node array, int row) {
    return graph.intern(new Node(Op.ELEMENT, new Node[] {array}, row, Domain.ROOT, null));
  }

  /** Returns a node that reads a row of a finished array in each iteration. */
  public Node read(Node array, Node.Indices rows) {
    graph.reserve(rows.loop());
    return graph.intern(new Node(Op.READ, new Node[] {array}, 0, rows.loop(), rows));
  }

  /** Returns a node that reads rows of earlier waves, from the array that its loop is filling. */
  public Node carried(Node.Indices rows) {
    graph.reserve(rows.loop());
    return graph.intern(new Node(Op.CARRIED, new Node[0], 0, rows.loop(), rows));
  }

  /** Returns the indices that give iteration i the row i. */
  static Node.Indices ownRows(Domain loop) {
    return new Node.Indices(loop, IntStream.range(0, loop.size()).toArray());
  }
}
