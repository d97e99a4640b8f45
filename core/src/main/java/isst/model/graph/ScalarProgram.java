package isst.model.graph;

import static java.util.Objects.requireNonNull;

import isst.model.Randomness;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * An interpreter that evaluates chosen nodes at one point. It is slow, but needs no vector module,
 * and visits only the nodes that the results depend on. Immutable.
 */
public final class ScalarProgram {
  private final Node[] results;
  private final Node[] nodes;

  /** The index in {@link #nodes} of each result, or −1 for a constant. */
  private final int[] outputs;

  /** The index in {@link #nodes} of each node's operands, or −1 for a constant. */
  private final int[][] operands;

  /** For each loop, the indices in {@link #nodes} of the nodes in its body. */
  private final Map<Domain, int[]> bodies;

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
            .collect(
                Collectors.groupingBy(
                    i -> nodes[i].domain,
                    Collectors.collectingAndThen(
                        Collectors.toList(), body -> body.stream().mapToInt(i -> i).toArray())));
  }

  private static int[] indices(int[] ids, Node[] wanted) {
    return Arrays.stream(wanted)
        .mapToInt(node -> node.isConstant() ? -1 : Arrays.binarySearch(ids, node.id))
        .toArray();
  }

  /**
   * Whether it can be run: not if it holds the gradient of a recurrence, or of an array that is
   * indexed in a loop.
   */
  public boolean isRunnable() {
    return Arrays.stream(nodes)
        .noneMatch(node -> node.op == Op.SCATTER || node.loop().isBackward());
  }

  /** The number of operations in one evaluation. */
  public long cost() {
    return Arrays.stream(nodes).mapToLong(node -> node.loop().size()).sum();
  }

  /** Returns the value of each result, none of which may be random. */
  public double[] at(double[] point) {
    return at(point, () -> Double.NaN);
  }

  /** Returns the value of each result, with random numbers from a stream. */
  public double[] at(double[] point, Randomness random) {
    Evaluation evaluation = new Evaluation(point, random);
    evaluation.run(Domain.ROOT, 0);
    double[] answers = new double[outputs.length];
    Arrays.setAll(answers, i -> outputs[i] < 0 ? results[i].value : evaluation.values[outputs[i]]);
    return answers;
  }

  private final class Evaluation {
    private final double[] point;
    private final Randomness random;
    private final double[] values = new double[nodes.length];

    /** The rows of each node that is an array. */
    private final double[][] arrays = new double[nodes.length][];

    /** The array that the running loop is filling. */
    private double[] filling = {};

    Evaluation(double[] point, Randomness random) {
      this.point = point;
      this.random = random;
    }

    void run(Domain loop, int iteration) {
      int[] body = bodies.get(loop);
      for (int k = 0; body != null && k < body.length; k++) {
        values[body[k]] = valueOf(body[k], loop, iteration);
      }
    }

    private double valueOf(int i, Domain loop, int iteration) {
      Node node = nodes[i];
      int count = node.operands.length;
      return switch (node.op) {
        case INPUT -> point[node.id];
        case COLUMN -> node.numbers(loop)[iteration];
        case GATHER -> operand(i, node.indices()[iteration]);
        case REDUCE -> reduce(i, iteration);
        case SCAN -> scan(i);
        case CARRIED -> filling[node.indices()[iteration]];
        case READ -> requireNonNull(arrays[operands[i][0]])[node.indices()[iteration]];
        case ELEMENT -> requireNonNull(arrays[operands[i][0]])[(int) node.value];
        case RANDOM -> draw(i);
        case SUM -> sum(i);
        default -> node.op.apply(operand(i, 0), operand(i, count / 2), operand(i, count - 1));
      };
    }

    private double operand(int node, int index) {
      int position = operands[node][index];
      return position < 0 ? nodes[node].operands[index].value : values[position];
    }

    private double sum(int node) {
      // Adding to −0 leaves every first term as it is, as in the compiled code.
      double sum = -0.0;
      for (int term : operands[node]) {
        sum += values[term];
      }
      return sum;
    }

    private double draw(int node) {
      double[] parameters = new double[operands[node].length];
      Arrays.setAll(parameters, k -> operand(node, k));
      return nodes[node].law().sample(parameters, random);
    }

    private double reduce(int node, int iteration) {
      Domain inner = nodes[node].loop();
      Domain outer = nodes[node].domain;
      double sum = 0;
      for (int k = inner.first(outer, iteration); k < inner.first(outer, iteration + 1); k++) {
        run(inner, k);
        sum += operand(node, 0);
      }
      return sum;
    }

    /** Fills an array, which has no single value. */
    private double scan(int node) {
      filling = new double[(int) nodes[node].value];
      for (int row = 0; row < filling.length; row++) {
        run(nodes[node].loop(), row);
        filling[row] = operand(node, 0);
      }
      arrays[node] = filling;
      return Double.NaN;
    }
  }
}
