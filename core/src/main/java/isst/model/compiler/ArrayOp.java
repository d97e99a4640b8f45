package isst.model.compiler;

import isst.model.graph.Op;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One operation that is repeated over rows, and the array of its results. {@link Op#GATHER} copies
 * its operand.
 */
final class ArrayOp {
  final Op op;
  final List<Operand> operands;

  /** Its first iteration in each tile, and then the number of iterations. */
  final int[] tiles;

  /** The rows that its results need. */
  final int rows;

  final Role role;

  /** The operations that read it. */
  final List<ArrayOp> readers = new ArrayList<>();

  /** How it is computed, or where its results go. */
  sealed interface Role {}

  /** Iteration i writes row i. */
  record Plain() implements Role {}

  /** Its array is one of the caller's. */
  record External(int index) implements Role {}

  /** It yields sines, and writes the cosines to another array. */
  record WithCosines(ArrayOp cosines) implements Role {}

  /** Each row is the sum of a stretch of its operand's rows, which ends where given. */
  record Stretches(int[] ends) implements Role {}

  /**
   * Each iteration adds its operand to a row.
   *
   * @param targets which row; with none, the first
   * @param perTile whether the sums start anew in each tile
   */
  record Accumulating(int @Nullable [] targets, boolean perTile) implements Role {}

  ArrayOp(Op op, List<Operand> operands, int[] tiles, int rows, Role role) {
    this.op = op;
    this.operands = operands;
    this.tiles = tiles;
    this.rows = rows;
    this.role = role;
    sources().forEach(source -> source.readers.add(this));
  }

  ArrayOp(Op op, List<Operand> operands, int[] tiles, Role role) {
    this(op, operands, tiles, longest(tiles), role);
  }

  /** The tiles of an operation outside loops. */
  static int[] whole(int rows) {
    return new int[] {0, rows};
  }

  static int longest(int[] tiles) {
    return IntStream.range(1, tiles.length).map(t -> tiles[t] - tiles[t - 1]).max().orElseThrow();
  }

  /** The arrays that it reads. */
  List<ArrayOp> sources() {
    return operands.stream().flatMap(Operand::sources).distinct().toList();
  }

  /** The arrays that it writes. */
  List<ArrayOp> results() {
    return role instanceof WithCosines both ? List.of(this, both.cosines) : List.of(this);
  }

  /** Whether a generated kernel computes it. The others call kernels of {@code isst.simd}. */
  boolean isGenerated() {
    return op != Op.SUM && !takesWholeArrays(op);
  }

  /** Whether an operation reads only the leading rows of an array, in order. */
  static boolean takesWholeArrays(Op op) {
    return op == Op.EXP || op == Op.LOG || op == Op.SIN || op == Op.COS;
  }

  boolean runsInStepWith(ArrayOp other) {
    return Arrays.equals(tiles, other.tiles);
  }
}
