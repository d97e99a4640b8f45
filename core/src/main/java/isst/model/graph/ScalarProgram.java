package isst.model.graph;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * An interpreter that evaluates chosen nodes at one point, without gradients. It is slow, but needs
 * no vector module, and visits only the nodes that the results depend on. Immutable.
 */
public final class ScalarProgram {
  private final Node[] results;
  private final Node[] nodes;

  /** The index in {@link #nodes} of each result, or −1 for a constant. */
  private final int[] outputs;

  /** The index in {@link #nodes} of each node's operands, or −1 for a constant. */
  private final int[][] operands;

  /** For each loop, the indices in {@link #nodes} of the nodes in its body. */
  private final Map<Domain, List<Integer>> bodies;

  /** Prepares to evaluate nodes that lie outside all loops. */
  public ScalarProgram(List<Node> results) {
    this.results = results.toArray(Node[]::new);
    nodes = Graph.reachableFrom(results).toArray(Node[]::new);
    int[] ids = Arrays.stream(nodes).mapToInt(node -> node.id).toArray();
    outputs = indices(ids, this.results);
    operands = Arrays.stream(nodes).map(node -> indices(ids, node.operands)).toArray(int[][]::new);
    bodies =
        IntStream.range(0, nodes.length)
            .boxed()
            .collect(Collectors.groupingBy(i -> nodes[i].domain));
  }

  private static int[] indices(int[] ids, Node[] wanted) {
    return Arrays.stream(wanted)
        .mapToInt(node -> node.isConstant() ? -1 : Arrays.binarySearch(ids, node.id))
        .toArray();
  }

  /** The number of operations in one evaluation. */
  public long cost() {
    return Arrays.stream(nodes).mapToLong(node -> node.loop().size()).sum();
  }

  /** Returns the value of each result. */
  public double[] at(double[] point) {
    double[] values = new double[nodes.length];
    run(Domain.ROOT, 0, point, values);
    double[] answers = new double[outputs.length];
    Arrays.setAll(answers, i -> outputs[i] < 0 ? results[i].value : values[outputs[i]]);
    return answers;
  }

  private void run(Domain loop, int iteration, double[] point, double[] values) {
    for (int i : bodies.getOrDefault(loop, List.of())) {
      Node node = nodes[i];
      values[i] =
          switch (node.op) {
            case INPUT -> point[node.id];
            case COLUMN -> node.numbers(loop)[iteration];
            case GATHER -> operand(i, node.indices()[iteration], values);
            case REDUCE -> reduce(i, iteration, point, values);
            case SUM -> sum(i, values);
            default ->
                node.op.apply(
                    operand(i, 0, values),
                    operand(i, node.operands.length / 2, values),
                    operand(i, node.operands.length - 1, values));
          };
    }
  }

  private double operand(int node, int index, double[] values) {
    int position = operands[node][index];
    return position < 0 ? nodes[node].operands[index].value : values[position];
  }

  private double sum(int node, double[] values) {
    double sum = 0;
    for (int term : operands[node]) {
      sum += values[term];
    }
    return sum;
  }

  private double reduce(int node, int iteration, double[] point, double[] values) {
    Domain inner = nodes[node].loop();
    Domain outer = nodes[node].domain;
    double sum = 0;
    for (int k = inner.first(outer, iteration); k < inner.first(outer, iteration + 1); k++) {
      run(inner, k, point, values);
      sum += operand(node, 0, values);
    }
    return sum;
  }
}
