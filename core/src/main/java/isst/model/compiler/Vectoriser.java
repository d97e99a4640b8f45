package isst.model.compiler;

import static java.util.Objects.requireNonNull;

import isst.model.compiler.ArrayOp.Accumulating;
import isst.model.compiler.ArrayOp.External;
import isst.model.compiler.ArrayOp.Segmented;
import isst.model.compiler.NodeGrouping.Group;
import isst.model.compiler.Operand.RowRef;
import isst.model.graph.Node;
import isst.model.graph.Op;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns groups of nodes into operations on arrays. */
final class Vectoriser {
  /** An array of so many rows is summed, or written out, by the loop that computes it. */
  private static final int LONG_ARRAY = 16;

  private final List<Block> blocks = new ArrayList<>();
  private final ArrayOp inputs =
      new ArrayOp(Op.INPUT, List.of(), ArrayOp.oneTile(0), new External(0, 0));

  /** The row that holds each node outside loops. {@link #ranks} has their order of assignment. */
  private final Map<Node, RowRef> nodeRows = new HashMap<>();

  private final Map<Node, Integer> ranks = new HashMap<>();
  private final Map<ArrayOp, Block> blockOf = new HashMap<>();
  private final Op chain;
  private Block current;

  private Vectoriser(Op chain) {
    this.chain = chain;
    current = new Block(1, false, chain);
  }

  /**
   * Returns the blocks that compute the groups, and write the outputs to the caller's arrays. For
   * {@code chain}, see {@link Plan#of}.
   */
  static List<Block> blocks(List<Group> groups, List<List<Node>> outputs, Op chain) {
    Vectoriser vectoriser = new Vectoriser(chain);
    groups.forEach(vectoriser::add);
    for (int i = 0; i < outputs.size(); i++) {
      if (!outputs.get(i).isEmpty()) {
        vectoriser.addOutput(outputs.get(i), 1 + i);
      }
    }
    vectoriser.blocks.add(vectoriser.current);
    return vectoriser.blocks.stream().filter(block -> !block.operations.isEmpty()).toList();
  }

  private void add(Group group) {
    List<Node> nodes = group.nodes();
    Node first = nodes.get(0);
    if (group.isLoop()) {
      addConstants(
          nodes.stream()
              .filter(node -> node.op == Op.GATHER)
              .flatMap(node -> Arrays.stream(node.operands)));
      blocks.add(current);
      blocks.add(LoopVectoriser.block(nodes, this::rowOf, this::assign, chain));
      current = new Block(1, false, chain);
    } else if (first.operands.length > NodeGrouping.SHORT_SUM) {
      addLongSums(group);
    } else if (first.op == Op.SIN || first.op == Op.COS) {
      addSinesAndCosines(group);
    } else {
      List<Node> sorted = inOrderOfOperands(group);
      List<Operand> operands =
          IntStream.range(0, first.operands.length)
              .mapToObj(k -> operand(column(group, sorted, k)))
              .toList();
      assignAll(sorted, current.apply(first.op, operands, ArrayOp.oneTile(nodes.size())));
    }
  }

  private void addLongSums(Group group) {
    List<Node> others = new ArrayList<>();
    for (Node sum : inOrderOfOperands(group)) {
      List<RowRef> terms = Arrays.stream(sum.operands).map(this::rowOf).toList();
      ArrayOp source = terms.get(0).source();
      if (source.rows == terms.size() && startsLongArray(terms, 0)) {
        // The sum starts at −0, as in RowMath.sum, so that both ways give the same bits.
        Accumulating total = new Accumulating(array -> new RowRef(array, 0), false, -0.0);
        assign(sum, new RowRef(addReader(source, 1, total), 0));
      } else {
        others.add(sum);
      }
    }
    if (!others.isEmpty()) {
      addSegmentedSums(others);
    }
  }

  /** Whether all the rows of a long array follow in order, from a place in a list. */
  private static boolean startsLongArray(List<RowRef> rows, int from) {
    ArrayOp source = rows.get(from).source();
    return source.rows >= LONG_ARRAY
        && from + source.rows <= rows.size()
        && IntStream.range(0, source.rows)
            .allMatch(i -> rows.get(from + i).equals(new RowRef(source, i)));
  }

  /** Adds an operation that reads a whole array, in the block where it can be fused with that. */
  private ArrayOp addReader(ArrayOp source, int rows, ArrayOp.Role role) {
    List<Operand> all = List.of(new Operand.Slice(source, 0));
    return blockOf
        .getOrDefault(source, current)
        .add(new ArrayOp(Op.GATHER, all, ArrayOp.oneTile(source.rows), rows, role));
  }

  private void addSegmentedSums(List<Node> sums) {
    int[] ends = sums.stream().mapToInt(sum -> sum.operands.length).toArray();
    Arrays.parallelPrefix(ends, Integer::sum);
    List<RowRef> terms =
        sums.stream().flatMap(s -> Arrays.stream(s.operands)).map(this::rowOf).toList();
    List<Operand> operands = List.of(Operand.Scattered.of(terms));
    assignAll(
        sums,
        current.add(
            new ArrayOp(Op.SUM, operands, ArrayOp.oneTile(ends.length), new Segmented(ends))));
  }

  private void addSinesAndCosines(Group group) {
    List<Node> nodes = inOrderOfOperands(group);
    List<Node> angles = column(group, nodes, 0).stream().distinct().toList();
    List<ArrayOp> both =
        current.apply(Op.SIN, List.of(operand(angles)), ArrayOp.oneTile(angles.size())).results();
    Map<Node, Integer> rows = new HashMap<>();
    angles.forEach(angle -> rows.put(angle, rows.size()));
    for (Node node : nodes) {
      int row = requireNonNull(rows.get(node.operands[0]));
      assign(node, new RowRef(both.get(node.op == Op.SIN ? 0 : 1), row));
    }
  }

  /** Gives rows to the constants among some nodes, which are to be read from a list of rows. */
  private void addConstants(Stream<Node> nodes) {
    List<Node> constants = nodes.filter(Node::isConstant).distinct().toList();
    if (!constants.isEmpty()) {
      List<Operand> numbers = List.of(operand(constants));
      assignAll(constants, current.apply(Op.GATHER, numbers, ArrayOp.oneTile(constants.size())));
    }
  }

  private void addOutput(List<Node> nodes, int index) {
    if (nodes.stream().allMatch(Node::isConstant)) {
      addCopy(operand(nodes), nodes.size(), new External(index, 0));
      return;
    }
    addConstants(nodes.stream());
    List<RowRef> rows = nodes.stream().map(this::rowOf).toList();
    List<Integer> others = new ArrayList<>();
    int next = 0;
    while (next < rows.size()) {
      if (startsLongArray(rows, next)) {
        ArrayOp source = rows.get(next).source();
        addReader(source, source.rows, new External(index, next));
        next += source.rows;
      } else {
        others.add(next++);
      }
    }
    if (!others.isEmpty()) {
      int[] targets = others.stream().mapToInt(row -> row).toArray();
      addCopy(
          Operand.of(others.stream().map(rows::get).toList()),
          targets.length,
          targets.length == rows.size()
              ? new External(index, 0)
              : new External(index, array -> new Operand.Indexed(array, targets, 0)));
    }
  }

  private void addCopy(Operand source, int rows, External target) {
    current.add(new ArrayOp(Op.GATHER, List.of(source), ArrayOp.oneTile(rows), target));
  }

  /**
   * Sorts a group's nodes by the location of the operand that has the most distinct values, so that
   * this operand can be read sequentially.
   */
  private List<Node> inOrderOfOperands(Group group) {
    List<Node> nodes = group.nodes();
    int leading =
        IntStream.range(0, Math.min(nodes.get(0).operands.length, NodeGrouping.SHORT_SUM))
            .filter(k -> !group.operand(nodes.get(0), k).isConstant())
            .boxed()
            .max(Comparator.comparingLong(k -> column(group, nodes, k).stream().distinct().count()))
            .orElseThrow();
    return nodes.stream()
        .sorted(Comparator.comparingInt(node -> rank(group.operand(node, leading))))
        .toList();
  }

  private static List<Node> column(Group group, List<Node> nodes, int operand) {
    return nodes.stream().map(node -> group.operand(node, operand)).toList();
  }

  private Operand operand(List<Node> nodes) {
    if (!nodes.stream().allMatch(Node::isConstant)) {
      return Operand.of(nodes.stream().map(this::rowOf).toList());
    }
    return nodes.stream().allMatch(nodes.get(0)::equals)
        ? new Operand.Constant(nodes.get(0).value)
        : new Operand.ConstantColumn(nodes.stream().mapToDouble(node -> node.value).toArray());
  }

  private void assignAll(List<Node> nodes, ArrayOp array) {
    blockOf.put(array, current);
    for (int row = 0; row < nodes.size(); row++) {
      assign(nodes.get(row), new RowRef(array, row));
    }
  }

  private void assign(Node node, RowRef row) {
    nodeRows.put(node, row);
    ranks.put(node, ranks.size());
  }

  private RowRef rowOf(Node node) {
    return node.op == Op.INPUT ? new RowRef(inputs, node.id()) : requireNonNull(nodeRows.get(node));
  }

  private int rank(Node node) {
    return ranks.getOrDefault(node, Integer.MIN_VALUE + node.id());
  }
}
