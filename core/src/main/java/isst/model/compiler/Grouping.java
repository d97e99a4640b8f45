package isst.model.compiler;

import isst.model.graph.Domain;
import isst.model.graph.Node;
import isst.model.graph.Op;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Sorts nodes into groups that can each be one operation on an array.
 *
 * <p>A node's phase counts the loops that must run, one after another, before it can. Its level is
 * its distance from the inputs. The nodes of a group share both, so none needs another.
 */
final class Grouping {
  /** A sum of more terms than this is a loop of its own, and not a chain of additions. */
  static final int SHORT_SUM = 4;

  /** When two nodes of one level, which do the same operation, share a group. */
  enum Rule {
    /** If their operands do. This finds the terms of sums again, and lets their groups be fused. */
    SAME_FORM,
    /** Always. This gives few groups even where no two terms have the same form. */
    SAME_LEVEL
  }

  /** Either nodes outside loops that do the same, or all that one outermost loop computes. */
  record Group(int phase, int level, List<Node> nodes) {
    boolean isLoop() {
      return level == Integer.MAX_VALUE;
    }
  }

  private record Key(Op op, int phase, int level, List<Integer> operandForms) {}

  private final Rule rule;
  private final Map<Key, Group> groups = new LinkedHashMap<>();
  private final Map<Key, Integer> numbers = new HashMap<>();
  private final Map<Domain, List<Node>> loops = new LinkedHashMap<>();
  private final Map<Domain, Integer> loopPhases = new HashMap<>();

  // By the node's id. Constants and inputs keep the zeros.
  private final int[] phases;
  private final int[] levels;
  private final int[] forms;

  private Grouping(Rule rule, int size) {
    this.rule = rule;
    phases = new int[size];
    levels = new int[size];
    forms = new int[size];
  }

  /** Groups nodes, which come operands first, and returns the groups in an order that can run. */
  static List<Group> of(List<Node> nodes, Rule rule) {
    Grouping grouping =
        new Grouping(rule, nodes.isEmpty() ? 0 : nodes.get(nodes.size() - 1).id() + 1);
    nodes.stream().filter(node -> node.op != Op.INPUT).forEach(grouping::add);
    List<Group> all = new ArrayList<>(grouping.groups.values());
    grouping.loops.forEach(
        (loop, body) ->
            all.add(new Group(grouping.loopPhases.getOrDefault(loop, 0), Integer.MAX_VALUE, body)));
    all.sort(Comparator.comparingInt(Group::phase).thenComparingInt(Group::level));
    return all;
  }

  private void add(Node node) {
    int id = node.id();
    for (Node operand : node.operands) {
      phases[id] = Math.max(phases[id], phases[operand.id()]);
      levels[id] = Math.max(levels[id], levels[operand.id()] + 1);
    }
    Domain loop = (node.op == Op.ELEMENT ? node.operands[0] : node).loop().outermost();
    if (loop.isRoot()) {
      addOutsideLoops(node);
      return;
    }
    loops.computeIfAbsent(loop, unused -> new ArrayList<>()).add(node);
    if (node.domain.isRoot()) {
      // The first result is the sum itself. Its derivatives need nothing from a later phase.
      phases[id] = 1 + loopPhases.computeIfAbsent(loop, unused -> phases[id]);
      levels[id] = 0;
      forms[id] = 1;
    }
  }

  private void addOutsideLoops(Node node) {
    int id = node.id();
    List<Integer> operandForms = new ArrayList<>();
    if (node.operands.length <= SHORT_SUM) {
      for (Node operand : node.operands) {
        int form = rule == Rule.SAME_FORM ? forms[operand.id()] : 0;
        operandForms.add(operand.isConstant() ? -1 : form);
      }
    }
    // One call gives both the sine and the cosine.
    Key key = new Key(node.op == Op.COS ? Op.SIN : node.op, phases[id], levels[id], operandForms);
    groups
        .computeIfAbsent(key, k -> new Group(k.phase, k.level, new ArrayList<>()))
        .nodes
        .add(node);
    forms[id] = 2 * numbers.computeIfAbsent(key, k -> groups.size()) + (node.op == Op.COS ? 1 : 0);
  }
}
