package isst.model.compiler;

import isst.model.graph.Domain;
import isst.model.graph.Node;
import isst.model.graph.Op;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Sorts graph nodes into groups, each of which can run as one operation on an array.
 *
 * <p>Each node has two numbers. {@code loopsBefore} counts the loops that must run in sequence
 * before the node can be computed. {@code level} is the node's distance from the inputs and the
 * loops' results. The nodes of a group have both numbers in common, so none depends on another.
 */
final class NodeGrouping {
  /** A sum with more terms than this runs as a loop, not as a chain of additions. */
  static final int SHORT_SUM = 4;

  /** Decides whether two nodes with the same level and the same operation share a group. */
  enum Criterion {
    /**
     * Nodes share a group if their corresponding operands do. This collects the like terms of an
     * unrolled sum, so that their groups can be fused.
     */
    SAME_FORM,
    /** Nodes always share a group. This gives few groups even if no two terms look alike. */
    SAME_LEVEL
  }

  /**
   * Either nodes outside loops with the same operation, or all the nodes of one outermost loop.
   *
   * @param swapped the ids of nodes whose two operands are to be taken in the other order
   */
  record Group(int loopsBefore, int level, List<Node> nodes, BitSet swapped) {
    boolean isLoop() {
      return level == Integer.MAX_VALUE;
    }

    /** Returns a node's operand, in the order in which it matches those of the other nodes. */
    Node operand(Node node, int k) {
      return node.operands[swapped.get(node.id()) ? 1 - k : k];
    }
  }

  private record GroupKey(Op op, int loopsBefore, int level, List<Integer> operandForms) {}

  private final Criterion criterion;
  private final Map<GroupKey, Group> groups = new LinkedHashMap<>();
  private final Map<GroupKey, Integer> numbers = new HashMap<>();
  private final Map<Domain, List<Node>> loops = new LinkedHashMap<>();
  private final Map<Domain, Integer> loopOrder = new HashMap<>();

  private final Map<Domain, Integer> earliest = new HashMap<>();
  private final BitSet swapped = new BitSet();

  /**
   * A form for the rows of each array, so that they are not grouped with those of another. These
   * count down from −2, since −1 is a constant's.
   */
  private final Map<Node, Integer> arrayForms = new HashMap<>();

  // These arrays are indexed by node id. The entries of constants and inputs stay zero.
  private final int[] loopsBefore;
  private final int[] levels;
  private final int[] forms;

  private NodeGrouping(Criterion criterion, int size) {
    this.criterion = criterion;
    loopsBefore = new int[size];
    levels = new int[size];
    forms = new int[size];
  }

  /** Groups nodes that are given in dependency order, and returns the groups in execution order. */
  static List<Group> of(List<Node> nodes, Criterion criterion) {
    NodeGrouping grouping =
        new NodeGrouping(criterion, nodes.isEmpty() ? 0 : nodes.get(nodes.size() - 1).id() + 1);
    nodes.stream().filter(node -> node.op != Op.INPUT).forEach(grouping::add);
    List<Group> all = new ArrayList<>(grouping.groups.values());
    grouping.loops.forEach(
        (loop, body) ->
            all.add(
                new Group(
                    grouping.loopOrder.getOrDefault(loop, 0),
                    Integer.MAX_VALUE,
                    body,
                    grouping.swapped)));
    all.sort(Comparator.comparingInt(Group::loopsBefore).thenComparingInt(Group::level));
    return all;
  }

  private void add(Node node) {
    int id = node.id();
    for (Node operand : node.operands) {
      loopsBefore[id] = Math.max(loopsBefore[id], loopsBefore[operand.id()]);
      levels[id] = Math.max(levels[id], levels[operand.id()] + 1);
    }
    Domain loop = (node.op == Op.ELEMENT ? node.operands[0] : node).loop().outermost();
    if (loop.isRoot()) {
      addOutsideLoops(node);
      return;
    }
    loops.computeIfAbsent(loop, unused -> new ArrayList<>()).add(node);
    earliest.merge(loop, loopsBefore[id], Math::max);
    if (node.domain.isRoot()) {
      // What the loop has read by its first result fixes when it runs. Its later nodes are
      // derivatives, and depend on no later loop.
      loopsBefore[id] = 1 + loopOrder.computeIfAbsent(loop, earliest::get);
      levels[id] = 0;
      forms[id] =
          node.op == Op.ELEMENT
              ? arrayForms.computeIfAbsent(node.operands[0], array -> -2 - arrayForms.size())
              : 1;
    }
  }

  private void addOutsideLoops(Node node) {
    int id = node.id();
    List<Integer> operandForms = new ArrayList<>();
    if (node.operands.length <= SHORT_SUM) {
      for (Node operand : node.operands) {
        int form = criterion == Criterion.SAME_FORM ? forms[operand.id()] : 0;
        operandForms.add(operand.isConstant() ? -1 : form);
      }
    }
    if (node.op.commutes() && operandForms.get(0) < operandForms.get(1)) {
      swapped.set(id);
      Collections.reverse(operandForms);
    }
    // One call gives both the sine and the cosine.
    GroupKey key =
        new GroupKey(
            node.op == Op.COS ? Op.SIN : node.op, loopsBefore[id], levels[id], operandForms);
    groups
        .computeIfAbsent(key, k -> new Group(k.loopsBefore, k.level, new ArrayList<>(), swapped))
        .nodes
        .add(node);
    forms[id] = 2 * numbers.computeIfAbsent(key, k -> groups.size()) + (node.op == Op.COS ? 1 : 0);
  }
}
