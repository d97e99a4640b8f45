package isst.model.expression;

import org.jspecify.annotations.Nullable;

/** A value in a {@link Graph}. Two nodes are equal if they do the same to the same operands. */
final class Node {
  private static final Node[] NONE = {};
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  final Op op;
  final Node[] operands;

  /** A constant's value, or an input's row. */
  final double value;

  /** The place in the graph, after all the operands. A constant has none until it is used. */
  int id = -1;

  private final int hash;

  Node(Op op, Node[] operands) {
    this(op, operands, 0);
  }

  Node(Op op, double value) {
    this(op, NONE, value);
  }

  private Node(Op op, Node[] operands, double value) {
    this.op = op;
    this.operands = operands;
    this.value = value;
    long mixed = Double.doubleToLongBits(value) + op.name().hashCode();
    for (Node operand : operands) {
      mixed = mixed * GOLDEN_RATIO + operand.id;
    }
    hash = Long.hashCode((mixed ^ (mixed >>> 32)) * GOLDEN_RATIO);
  }

  static Node constant(double value) {
    return new Node(Op.CONSTANT, value);
  }

  boolean isConstant() {
    return op == Op.CONSTANT;
  }

  boolean is(double constant) {
    return isConstant() && value == constant;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    if (this == other) {
      return true;
    }
    if (!(other instanceof Node node)
        || op != node.op
        || Double.compare(value, node.value) != 0
        || operands.length != node.operands.length) {
      return false;
    }
    for (int i = 0; i < operands.length; i++) {
      if (operands[i].id != node.operands[i].id) {
        return false;
      }
    }
    return true;
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
