package isst.model.compiler;

import static java.util.Objects.requireNonNull;

import isst.model.compiler.ArrayOp.Accumulating;
import isst.model.compiler.ArrayOp.External;
import isst.model.graph.Op;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Turns stages, which are lists of fused operations, into the steps of a program. It allocates a
 * buffer for each array, and frees the buffer for reuse after the array's last read.
 */
final class Assembler {
  final List<Step> steps = new ArrayList<>();

  /** The shapes of the generated kernels that the steps use. */
  final Set<KernelShape> shapes = new HashSet<>();

  /** The number of rows in each buffer. It is zero for the buffers that the caller supplies. */
  private final List<Integer> rows;

  private final Map<ArrayOp, Integer> buffers = new HashMap<>();
  private final Map<ArrayOp, Integer> readersLeft = new HashMap<>();

  /** The indices of the free buffers, keyed by their number of rows. */
  private final TreeMap<Integer, Deque<Integer>> free = new TreeMap<>();

  Assembler(int externalArrays) {
    rows = new ArrayList<>(Collections.nCopies(externalArrays, 0));
  }

  int[] bufferRows() {
    return rows.stream().mapToInt(size -> size).toArray();
  }

  void add(Block block, List<List<ArrayOp>> stages) {
    // Allocate the arrays that span all tiles before the loop. Otherwise one could get a
    // buffer that an earlier step of the loop overwrites on every tile.
    block.operations.stream()
        .filter(op -> accumulates(op, false))
        .forEach(sum -> steps.add(reset(sum)));
    block.operations.stream()
        .filter(op -> op.role instanceof ArrayOp.Placed)
        .forEach(this::bufferOf);
    block.shared.forEach(array -> steps.add(reset(array)));
    Set<ArrayOp> own = new HashSet<>();
    block.operations.forEach(operation -> own.addAll(operation.results()));
    List<ArrayOp> readByEveryTile = new ArrayList<>();
    List<Step> body = new ArrayList<>();
    for (List<ArrayOp> stage : stages) {
      stage.stream().filter(op -> accumulates(op, true)).forEach(sum -> body.add(reset(sum)));
      body.add(stage.get(0).isGenerated() ? generated(stage) : called(stage.get(0)));
      for (ArrayOp operation : stage) {
        for (ArrayOp source : operation.sources()) {
          if (block.tiles == 1 || own.contains(source)) {
            read(source);
          } else {
            readByEveryTile.add(source);
          }
        }
      }
    }
    readByEveryTile.forEach(this::read);
    steps.addAll(
        block.tiles == 1 ? body : List.of(new Step.Tiled(body, block.tiles, block.isBackward)));
  }

  private static boolean accumulates(ArrayOp operation, boolean perTile) {
    return operation.role instanceof Accumulating sum && sum.perTile() == perTile;
  }

  private Step reset(ArrayOp array) {
    double start = array.role instanceof Accumulating sum ? sum.start() : 0;
    return new Step.Fill(bufferOf(array), array.rows, start);
  }

  private Step generated(List<ArrayOp> stage) {
    FusedKernel kernel = FusedKernel.of(stage);
    shapes.add(kernel.shape());
    Binding[] bindings =
        kernel.accesses().stream().map(x -> x.bind(this::bufferOf)).toArray(Binding[]::new);
    return new Step.Generated(Kernel.of(kernel.shape()), bindings, stage.get(0).tiles);
  }

  private Step called(ArrayOp operation) {
    Binding in = operation.operands.get(0).bind(this::bufferOf);
    int out = bufferOf(operation);
    if (operation.role instanceof ArrayOp.Segmented segments) {
      return new Step.SegmentSums(in, segments.ends(), out);
    } else if (operation.role instanceof ArrayOp.WithCosines both) {
      return new Step.SinCos(in.buffer, out, bufferOf(both.cosines()), operation.tiles);
    }
    return operation.op == Op.EXP
        ? new Step.Exp(in.buffer, out, operation.tiles)
        : new Step.Log(in.buffer, out, operation.tiles);
  }

  private int bufferOf(ArrayOp array) {
    return array.role instanceof External external
        ? external.index()
        : buffers.computeIfAbsent(array, unused -> allocate(array.rows));
  }

  private int allocate(int size) {
    Map.Entry<Integer, Deque<Integer>> fit = free.ceilingEntry(size);
    if (fit == null || fit.getKey() > 4 * size) {
      rows.add(size);
      return rows.size() - 1;
    }
    if (fit.getValue().size() == 1) {
      free.remove(fit.getKey());
    }
    return fit.getValue().pop();
  }

  private void read(ArrayOp array) {
    int left = readersLeft.getOrDefault(array, array.readers.size()) - 1;
    readersLeft.put(array, left);
    if (left == 0 && buffers.containsKey(array)) {
      int buffer = requireNonNull(buffers.get(array));
      free.computeIfAbsent(rows.get(buffer), size -> new ArrayDeque<>()).push(buffer);
    }
  }
}
