package isst.model.compiler;

import isst.simd.Lanes;
import isst.simd.Pipeline;
import java.util.Arrays;
import java.util.List;

/** A {@link Plan} with its own working memory, for use by one thread. */
final class Workspace {
  /** Lane arrays: the caller's inputs, the caller's outputs, and then the workspace's own. */
  final double[][] memory;

  /** The index of the tile that is running, or 0 outside loops. */
  int tile;

  private final Pipeline pipeline;

  Workspace(List<Step> steps, int[] rows) {
    memory = Arrays.stream(rows).mapToObj(Lanes::rows).toArray(double[][]::new);
    pipeline = pipeline(steps);
  }

  /** Runs the steps on the caller's arrays: the inputs, and then each group of outputs. */
  void run(double[][] arrays) {
    for (int buffer = 0; buffer < arrays.length; buffer++) {
      bind(buffer, arrays[buffer]);
    }
    pipeline.run();
  }

  /** Skips the store if the array is unchanged, as is usual: a comparison is cheaper. */
  private void bind(int buffer, double[] rows) {
    if (memory[buffer] != rows) {
      memory[buffer] = rows;
    }
  }

  Pipeline pipeline(List<Step> steps) {
    return new Pipeline(steps.stream().map(step -> step.on(this)).toArray(Runnable[]::new));
  }

  /** The number of values, over all lanes, that an operation computes in the current tile. */
  int length(int[] tiles) {
    return (tiles[tile + 1] - tiles[tile]) * Lanes.COUNT;
  }
}
