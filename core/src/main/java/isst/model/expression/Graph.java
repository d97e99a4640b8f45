package isst.model.expression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A directed acyclic graph of operations, which folds constants and holds each operation once. */
final class Graph {
  private final List<Node> nodes = new ArrayList<>();
  private final Map<Node, Node> known = new HashMap<>();
  private final int inputs;

  /** Creates a graph whose first nodes are its inputs. */
  Graph(int inputs) {
    this.inputs = inputs;
    for (int row = 0; row < inputs; row++) {
      intern(new Node(Op.INPUT, row));
    }
  }

  int inputs() {
    return inputs;
  }

  int size() {
    return nodes.size();
  }

  Node node(int id) {
    return nodes.get(id);
  }

  /** Returns the graph's own copy of a node. */
  Node intern(Node node) {
    if (node.id >= 0) {
      return node;
    }
    Node earlier = known.putIfAbsent(node, node);
    if (earlier != null) {
      return earlier;
    }
    if (nodes.size() == Limits.OPERATIONS) {
      throw new Limits.Exceeded(Limits.OPERATIONS, "operations, with their gradients");
    }
    node.id = nodes.size();
    nodes.add(node);
    return node;
  }

  Node apply(Op op, Node a) {
    return a.isConstant() ? Node.constant(op.apply(a.value, 0)) : create(op, a);
  }

  Node apply(Op op, Node a, Node b) {
    if (a.isConstant() && b.isConstant()) {
      return Node.constant(op.apply(a.value, b.value));
    }
    boolean commutes = op == Op.ADD || op == Op.MULTIPLY || op == Op.CHAIN;
    if (commutes && !b.isConstant() && (a.isConstant() || a.id > b.id)) {
      return apply(op, b, a);
    }
    boolean changesNothing =
        switch (op) {
          case ADD, SUBTRACT -> b.is(0);
          case MULTIPLY, CHAIN, DIVIDE -> b.is(1);
          default -> false;
        };
    if (changesNothing) {
      return a;
    }
    if (op == Op.CHAIN && b.isConstant() && Double.isFinite(b.value)) {
      return b.is(0) ? b : multiply(a, b);
    }
    return create(op, a, b);
  }

  Node add(Node a, Node b) {
    return apply(Op.ADD, a, b);
  }

  Node subtract(Node a, Node b) {
    return apply(Op.SUBTRACT, a, b);
  }

  Node multiply(Node a, Node b) {
    return apply(Op.MULTIPLY, a, b);
  }

  Node divide(Node a, Node b) {
    return apply(Op.DIVIDE, a, b);
  }

  Node negate(Node a) {
    return multiply(a, Node.constant(-1));
  }

  Node select(Node condition, Node then, Node otherwise) {
    if (condition.isConstant()) {
      return condition.is(0) ? otherwise : then;
    }
    return create(Op.SELECT, condition, then, otherwise);
  }

  Node sum(List<Node> terms) {
    double constant = 0;
    List<Node> varying = new ArrayList<>();
    for (Node term : terms) {
      if (term.isConstant()) {
        constant += term.value;
      } else {
        varying.add(term);
      }
    }
    Node total =
        switch (varying.size()) {
          case 0 -> Node.constant(0);
          case 1 -> varying.get(0);
          case 2 -> add(varying.get(0), varying.get(1));
          default -> create(Op.SUM, varying.toArray(Node[]::new));
        };
    return add(total, Node.constant(constant));
  }

  /** Multiplies in pairs, so that the factors of one level run in one loop. */
  Node product(List<Node> factors) {
    if (factors.size() <= 1) {
      return factors.isEmpty() ? Node.constant(1) : factors.get(0);
    }
    int half = factors.size() / 2;
    return multiply(
        product(factors.subList(0, half)), product(factors.subList(half, factors.size())));
  }

  /** Evaluates a node at one point, slowly, for checks that cannot use the vector module. */
  double valueAt(Node output, double[] point) {
    double[] values = new double[output.id + 1];
    for (Node node : nodes.subList(0, values.length)) {
      Node[] in = node.operands;
      values[node.id] =
          switch (node.op) {
            case CONSTANT -> node.value;
            case INPUT -> point[node.id];
            case SUM -> Arrays.stream(in).mapToDouble(term -> values[term.id]).sum();
            case SELECT -> values[in[values[in[0].id] == 0 ? 2 : 1].id];
            default -> node.op.apply(values[in[0].id], values[in[in.length - 1].id]);
          };
    }
    return values[output.id];
  }

  private Node create(Op op, Node... operands) {
    for (int i = 0; i < operands.length; i++) {
      operands[i] = intern(operands[i]);
    }
    return intern(new Node(op, operands));
  }
}
