package isst.model.graph;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A value in a {@link Graph}. Two nodes are equal if they do the same to the same operands. */
public final class Node {
  private static final Node[] NONE = {};
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  public final Op op;
  public final Node[] operands;

  /** A constant's value, or the row of an input or an element. */
  public final double value;

  /** The loop in each of whose iterations it has a value. */
  public final Domain domain;

  private final @Nullable Detail detail;
  private final int hash;

  /** The place in the graph, after all the operands. A constant has none until it is used. */
  int id = -1;

  /** What the operations of loops need beside operands. Arrays are compared by identity. */
  sealed interface Detail {}

  record Numbers(double[] values) implements Detail {}

  record Indices(Domain loop, int[] indices) implements Detail {}

  record Over(Domain loop) implements Detail {}

  Node(Op op, Node[] operands, double value, Domain domain, @Nullable Detail detail) {
    this.op = op;
    this.operands = operands;
    this.value = value;
    this.domain = domain;
    this.detail = detail;
    long mixed = Double.doubleToLongBits(value) + op.name().hashCode() + Objects.hashCode(detail);
    for (Node operand : operands) {
      mixed = mixed * GOLDEN_RATIO + operand.id;
    }
    hash = Long.hashCode((mixed ^ (mixed >>> 32)) * GOLDEN_RATIO);
  }

  /** Returns a number, which belongs to no graph until it is an operand. */
  public static Node constant(double value) {
    return new Node(Op.CONSTANT, NONE, value, Domain.ROOT, null);
  }

  /** Its place in its graph. */
  public int id() {
    return id;
  }

  /** Whether it is one number. */
  public boolean isConstant() {
    return op == Op.CONSTANT;
  }

  /** Whether it is known without the coordinates: a constant or a column. */
  public boolean isKnown() {
    return op == Op.CONSTANT || op == Op.COLUMN;
  }

  /** Whether it is this constant. */
  public boolean is(double constant) {
    return isConstant() && value == constant;
  }

  /** Returns a known node's value in each iteration of its own loop or of one inside it. */
  public double[] numbers(Domain loop) {
    double[] own = detail instanceof Numbers numbers ? numbers.values : new double[] {value};
    if (loop.equals(domain)) {
      return own;
    }
    double[] repeated = new double[loop.size()];
    for (int i = 0; i < own.length; i++) {
      Arrays.fill(repeated, loop.first(domain, i), loop.first(domain, i + 1), own[i]);
    }
    return repeated;
  }

  /** The operand that a gather reads in each iteration, or the row that a scatter adds to. */
  public int[] indices() {
    return ((Indices) Objects.requireNonNull(detail)).indices;
  }

  /** The loop in each of whose iterations it reads its operands. */
  public Domain loop() {
    if (detail instanceof Indices indexed) {
      return indexed.loop;
    }
    return detail instanceof Over over ? over.loop : domain;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    if (this == other) {
      return true;
    }
    if (!(other instanceof Node node)
        || op != node.op
        || Double.compare(value, node.value) != 0
        || operands.length != node.operands.length
        || !domain.equals(node.domain)
        || !Objects.equals(detail, node.detail)) {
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
