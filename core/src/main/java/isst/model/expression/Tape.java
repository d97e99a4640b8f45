package isst.model.expression;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The part of a graph that some outputs need, as instructions on rows of memory.
 *
 * <p>Nodes that do the same operation at the same distance from the inputs form one instruction, so
 * the terms of a sum run in long loops. The inputs come first in memory, then the constants, then
 * rows that are used again once their values are no longer needed.
 */
final class Tape {
  /**
   * One operation on many nodes. Sines and cosines share an instruction, whose op is {@code SIN}.
   *
   * @param results the row that each node writes
   * @param operands the rows that the nodes read, one node after another
   * @param ends where each node's operands end
   * @param cosines which of the results are cosines
   */
  record Instruction(Op op, int[] results, int[] operands, int[] ends, boolean[] cosines) {}

  final int inputs;
  final double[] constants;
  final List<Instruction> instructions;

  /** For each group of outputs, the rows that hold them. */
  final List<int[]> outputs;

  final int rows;

  Tape(Graph graph, List<List<Node>> outputGroups) {
    inputs = graph.inputs();
    int[] readers = countReaders(graph, outputGroups);
    List<Node> needed =
        IntStream.range(inputs, graph.size())
            .filter(id -> readers[id] > 0)
            .mapToObj(graph::node)
            .toList();
    Allocator memory = new Allocator(graph, readers);
    List<Node> fixed = needed.stream().filter(Node::isConstant).toList();
    fixed.forEach(memory::place);
    constants = fixed.stream().mapToDouble(node -> node.value).toArray();
    List<Instruction> scheduled = new ArrayList<>();
    for (List<Node> alike : group(needed, graph.size())) {
      scheduled.add(instruction(alike, memory));
    }
    instructions = List.copyOf(scheduled);
    outputs = outputGroups.stream().map(group -> memory.rowsOf(group.stream())).toList();
    rows = memory.size;
  }

  /** An output counts as a reader that never comes, so that its row is kept. */
  private static int[] countReaders(Graph graph, List<List<Node>> outputGroups) {
    int[] readers = new int[graph.size()];
    outputGroups.forEach(group -> group.forEach(node -> readers[node.id]++));
    for (int id = graph.size() - 1; id >= 0; id--) {
      if (readers[id] > 0) {
        for (Node operand : graph.node(id).operands) {
          readers[operand.id]++;
        }
      }
    }
    return readers;
  }

  private static Collection<List<Node>> group(List<Node> needed, int graphSize) {
    int[] levels = new int[graphSize];
    int kinds = Op.values().length;
    Map<Integer, List<Node>> groups = new TreeMap<>();
    for (Node node : needed) {
      for (Node operand : node.operands) {
        levels[node.id] = Math.max(levels[node.id], levels[operand.id] + 1);
      }
      if (!node.isConstant()) {
        @SuppressWarnings("EnumOrdinal") // Any fixed order of operations will do.
        int key = levels[node.id] * kinds + kernelOf(node).ordinal();
        groups.computeIfAbsent(key, unused -> new ArrayList<>()).add(node);
      }
    }
    return groups.values();
  }

  private static Op kernelOf(Node node) {
    return node.op == Op.COS ? Op.SIN : node.op;
  }

  private static Instruction instruction(List<Node> nodes, Allocator memory) {
    nodes.forEach(memory::place);
    int[] operands = memory.rowsOf(nodes.stream().flatMap(node -> Arrays.stream(node.operands)));
    int[] ends = new int[nodes.size()];
    boolean[] cosines = new boolean[nodes.size()];
    int end = 0;
    for (int i = 0; i < ends.length; i++) {
      Node node = nodes.get(i);
      end += node.operands.length;
      ends[i] = end;
      cosines[i] = node.op == Op.COS;
      Arrays.stream(node.operands).forEach(memory::read);
    }
    int[] results = memory.rowsOf(nodes.stream());
    return new Instruction(kernelOf(nodes.get(0)), results, operands, ends, cosines);
  }

  /** Gives each node a row, and takes it back after the node's last reader. */
  private static final class Allocator {
    private final int[] rowOf;
    private final int[] readers;
    private final Deque<Integer> free = new ArrayDeque<>();
    private int size;

    Allocator(Graph graph, int[] readers) {
      this.readers = readers;
      rowOf = IntStream.range(0, graph.size()).toArray();
      size = graph.inputs();
    }

    void place(Node node) {
      rowOf[node.id] = free.isEmpty() ? size++ : free.pop();
    }

    void read(Node node) {
      if (--readers[node.id] == 0 && node.operands.length > 0) {
        free.push(rowOf[node.id]);
      }
    }

    int[] rowsOf(Stream<Node> nodes) {
      return nodes.mapToInt(node -> rowOf[node.id]).toArray();
    }
  }
}
