package isst.model.compiler;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Orders a block's operations into stages, each of which is one call of a kernel. */
final class Fusion {
  /** Past about 50 vector operations in a method, JDK 17 stops inlining and boxes the vectors. */
  private static final int MAX_VECTOR_OPERATIONS = 44;

  /**
   * The number of operations to look ahead. A limit keeps compile time linear and arrays
   * short-lived.
   */
  private static final int WINDOW = 200;

  private final Deque<ArrayOp> unseen;
  private final List<ArrayOp> window = new ArrayList<>();

  /** The arrays that have yet to be computed. */
  private final Set<ArrayOp> pending = new HashSet<>();

  private Fusion(Block block) {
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
    ArrayOp first = window.get(0);
    List<ArrayOp> kernel = new ArrayList<>(List.of(first));
    for (ArrayOp candidate : window.subList(1, window.size())) {
      if (candidate.isGenerated()
          && candidate.hasSameTilesAs(first)
          && VectorCode.supports(candidate.op) == VectorCode.supports(first.op)
          && isReady(candidate, kernel)) {
        kernel.add(candidate);
        if (FusedKernel.of(kernel).shape().vectorOperations() > MAX_VECTOR_OPERATIONS) {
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
    for (Operand operand : operation.operands) {
      boolean forwarded =
          operand instanceof Operand.Slice slice
              && slice.first() == 0
              && kernel.contains(slice.source())
              && !(slice.source().role instanceof ArrayOp.Accumulating);
      if (!forwarded && operand.sources().anyMatch(pending::contains)) {
        return false;
      }
    }
    return true;
  }
}
