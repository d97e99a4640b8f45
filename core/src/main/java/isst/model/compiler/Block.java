package isst.model.compiler;

import isst.model.compiler.ArrayOp.Plain;
import isst.model.compiler.ArrayOp.WithCosines;
import isst.model.graph.Op;
import java.util.ArrayList;
import java.util.List;

/**
 * A list of operations in dependency order. All of them run on one tile, a range of loop
 * iterations, before any runs on the next tile.
 */
final class Block {
  final List<ArrayOp> operations = new ArrayList<>();

  /** The number of tiles, which is 1 for a block outside loops. */
  final int tiles;

  /** Whether the last tile runs first. */
  final boolean isBackward;

  /** The arrays that the operations add to, and that none of them owns. They start as zeros. */
  final List<ArrayOp> shared = new ArrayList<>();

  /** The operation that does the chain rule's products. */
  private final Op chain;

  Block(int tiles, boolean isBackward, Op chain) {
    this.chain = chain;
    this.tiles = tiles;
    this.isBackward = isBackward;
  }

  ArrayOp newSharedArray(int rows) {
    ArrayOp array = new ArrayOp(Op.SCATTER, List.of(), ArrayOp.oneTile(rows), new Plain());
    shared.add(array);
    return array;
  }

  ArrayOp add(ArrayOp operation) {
    operations.add(operation);
    return operation;
  }

  /** Adds a graph operation. A sine or a cosine gives two result arrays: sines, then cosines. */
  ArrayOp apply(Op op, List<Operand> operands, int[] extent) {
    if (op == Op.SUM) {
      Operand total = operands.get(0);
      for (Operand term : operands.subList(1, operands.size())) {
        total = new Operand.Slice(apply(Op.ADD, List.of(total, term), extent), 0);
      }
      return operations.get(operations.size() - 1);
    } else if (!ArrayOp.needsPackedOperand(op)) {
      return add(new ArrayOp(op == Op.CHAIN ? chain : op, operands, extent, new Plain()));
    }
    List<Operand> packed =
        operands.get(0) instanceof Operand.Slice slice && slice.first() == 0
            ? operands
            : List.of(new Operand.Slice(apply(Op.GATHER, operands, extent), 0));
    if (op == Op.EXP || op == Op.LOG) {
      return add(new ArrayOp(op, packed, extent, new Plain()));
    }
    ArrayOp cosines = new ArrayOp(Op.COS, List.of(), extent, new Plain());
    return add(new ArrayOp(Op.SIN, packed, extent, new WithCosines(cosines)));
  }
}
