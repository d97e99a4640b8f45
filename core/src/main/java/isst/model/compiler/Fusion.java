package isst.model.compiler;

import isst.model.compiler.ArrayOp.Adding;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Orders a block's operations into stages, each of which is one call of a kernel. */
final class Fusion {
  /** Past about 50 vector operations in a method, JDK 17 inlines late and may box the vectors. */
  private static final int MAX_EARLY_OPERATIONS = 44;

  /** The stores come last, and they may pass that limit, since they hand no vector on. */
  private static final int MAX_OPERATIONS = 64;

  /**
   * The number of operations to look ahead. A limit keeps compile time linear and arrays
   * short-lived.
   */
  private static final int WINDOW = 200;

  private final Deque<ArrayOp> unseen;
  private final List<ArrayOp> window = new ArrayList<>();

  /** The arrays that have yet to be computed. */
  private final Set<ArrayOp> pending = new HashSet<>();

  /**
   * For each write to a shared array, the earlier ones that add to some of its rows. It must wait
   * for the whole of those. Otherwise the rounding would depend on the stages.
   */
  private final Map<ArrayOp, List<ArrayOp>> earlierWrites = new HashMap<>();

  private Fusion(Block block) {
    List<ArrayOp> writes = new ArrayList<>();
    for (ArrayOp operation : block.operations) {
      if (operation.role instanceof Adding own) {
        earlierWrites.put(
            operation, writes.stream().filter(write -> own.overlaps((Adding) write.role)).toList());
        writes.add(operation);
      }
    }
    unseen = new ArrayDeque<>(block.operations);
    block.operations.forEach(operation -> pending.addAll(operation.results()));
  }

  static List<List<ArrayOp>> stages(Block block) {
    Fusion fusion = new Fusion(block);
    List<List<ArrayOp>> stages = new ArrayList<>();
    while (!fusion.pending.isEmpty()) {
      stages.add(fusion.next());
    }
    return stages;
  }

  private List<ArrayOp> next() {
    while (window.size() < WINDOW && !unseen.isEmpty()) {
      window.add(unseen.pop());
    }
    // Schedule operations that cannot be fused first, so that the next fused kernel has more
    // operations ready to join it.
    List<ArrayOp> stage =
        window.stream()
            .filter(operation -> !operation.isGenerated() && isReady(operation, List.of()))
            .findFirst()
            .map(List::of)
            .orElseGet(this::kernel);
    window.removeAll(stage);
    stage.forEach(operation -> operation.results().forEach(pending::remove));
    return stage;
  }

  private List<ArrayOp> kernel() {
    // Short operations go first, since long ones that wait for them can then be fused.
    ArrayOp first =
        window.stream()
            .filter(operation -> isReady(operation, List.of()))
            .min(Comparator.comparingInt(ArrayOp::iterations))
            .orElseThrow();
    List<ArrayOp> kernel = new ArrayList<>(List.of(first));
    for (ArrayOp candidate : window.subList(window.indexOf(first) + 1, window.size())) {
      if (candidate.isGenerated()
          && candidate.hasSameTilesAs(first)
          && VectorCode.supports(candidate.op) == VectorCode.supports(first.op)
          && isReady(candidate, kernel)) {
        kernel.add(candidate);
        KernelShape shape = FusedKernel.of(kernel).shape();
        if (shape.earlyOperations() > MAX_EARLY_OPERATIONS
            || shape.earlyOperations() + shape.lateOperations() > MAX_OPERATIONS) {
          kernel.remove(kernel.size() - 1);
          break;
        }
      }
    }
    return kernel;
  }

  /**
   * Whether each operand is already in memory, or is computed earlier in the same iteration of the
   * kernel that is being built.
   */
  private boolean isReady(ArrayOp operation, List<ArrayOp> kernel) {
    for (ArrayOp earlier : earlierWrites.getOrDefault(operation, List.of())) {
      if (pending.contains(earlier)
          && !(kernel.contains(earlier) && ArrayOp.longest(operation.tiles) == 1)) {
        return false;
      }
    }
    for (Operand operand : operation.operands) {
      boolean forwarded =
          operand instanceof Operand.Slice slice
              && slice.first() == 0
              && kernel.contains(slice.source())
              && slice.source().role instanceof ArrayOp.Plain;
      if (!forwarded && operand.sources().anyMatch(pending::contains)) {
        return false;
      }
    }
    return true;
  }
}
