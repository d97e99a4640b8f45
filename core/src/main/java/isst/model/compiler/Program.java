package isst.model.compiler;

import isst.model.Lazy;
import isst.model.graph.Graph;
import isst.model.graph.Node;
import isst.model.graph.Op;
import java.util.List;
import java.util.Optional;

/**
 * Evaluates chosen nodes of a graph for every lane. Immutable.
 *
 * <p>The chain rule takes zero times infinity for zero, and testing for that would triple the cost
 * of a gradient. So the <em>quick</em> plan uses plain products, and the <em>careful</em> one runs
 * if an output is NaN. Every other output has the same bits in both.
 */
public final class Program {
  final Plan quick;

  /** There is none if the nodes have no such products. */
  final Optional<Lazy<Plan>> careful;

  /** The number of rows in each group of outputs. */
  final int[] rows;

  private Program(List<List<Node>> outputs) {
    List<Node> nodes = Graph.reachableFrom(outputs.stream().flatMap(List::stream).toList());
    quick = Plan.of(nodes, outputs, Op.MULTIPLY);
    careful =
        nodes.stream().anyMatch(node -> node.op == Op.CHAIN)
            ? Optional.of(new Lazy<>(() -> Plan.of(nodes, outputs, Op.CHAIN)))
            : Optional.empty();
    rows = outputs.stream().mapToInt(List::size).toArray();
  }

  /** Compiles a program that writes each list of output nodes to its own array, a node per row. */
  public static Program of(List<List<Node>> outputs) {
    return new Program(outputs);
  }

  /** Returns a new machine, for use by one thread. This needs the vector module. */
  public Machine newMachine() {
    return new Machine(this);
  }
}
