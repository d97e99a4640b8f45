package isst.model.graph;

import isst.model.prior.Law;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A value in a {@link Graph}. Nodes are equal if they have the same operation and operands. */
public final class Node {
  private static final Node[] NONE = {};
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  public final Op op;
  public final Node[] operands;

  /** A constant's value, the row of an INPUT or an ELEMENT, or the number of rows of an array. */
  public final double value;

  /** The loop that this node belongs to. The node has one value for each iteration. */
  public final Domain domain;

  final @Nullable Detail detail;
  private final int hash;

  /** The index in the graph, above those of all operands. It is −1 until the node is interned. */
  int id = -1;

  /** The data that loop operations need besides their operands. Arrays are compared by identity. */
  sealed interface Detail {}

  record Numbers(double[] values) implements Detail {}

  /** A row, or an operand, for each iteration of a loop. */
  public record Indices(Domain loop, int[] indices) implements Detail {}

  /** For each operand of a scan or a scatter, the rows to which it is added. */
  record Writes(Domain loop, List<Indices> targets) implements Detail {}

  /** Compared by identity, so that no two random numbers are taken for the same. */
  static final class Source implements Detail {
    final Law law;

    Source(Law law) {
      this.law = law;
    }
  }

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

  /** Returns a constant node. It joins a graph only when it is used as an operand. */
  public static Node constant(double value) {
    return new Node(Op.CONSTANT, NONE, value, Domain.ROOT, null);
  }

  /** The index of this node in its graph. */
  public int id() {
    return id;
  }

  /** Whether this node is a single constant. */
  public boolean isConstant() {
    return op == Op.CONSTANT;
  }

  /** Whether the value is known at compile time: a constant, or a column of constants. */
  public boolean isKnown() {
    return op == Op.CONSTANT || op == Op.COLUMN;
  }

  /** Whether this node is a constant with the given value. */
  public boolean is(double constant) {
    return isConstant() && value == constant;
  }

  /**
   * Returns the value of a constant or a column in each iteration of {@code loop}, which must be
   * this node's loop or one nested in it.
   */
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

  /** For each iteration: the operand that a gather reads, or the row that is read. */
  public int[] indices() {
    return ((Indices) Objects.requireNonNull(detail)).indices;
  }

  /** For each operand of a scan or a scatter, the rows to which it is added. */
  public List<Indices> targets() {
    return ((Writes) Objects.requireNonNull(detail)).targets;
  }

  /** The distribution of a random number. */
  public Law law() {
    return ((Source) Objects.requireNonNull(detail)).law;
  }

  /**
   * The loop in which this node reads its operands. For a reduction, this is the loop summed over.
   */
  public Domain loop() {
    if (detail instanceof Indices indexed) {
      return indexed.loop;
    } else if (detail instanceof Writes writes) {
      return writes.loop;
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
