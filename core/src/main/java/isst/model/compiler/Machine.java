package isst.model.compiler;

import isst.simd.Lanes;
import isst.simd.Pipeline;
import java.util.Arrays;
import java.util.List;

/** A {@link Program} with its own working memory, for use by one thread. */
public final class Machine {
  /** Lane arrays: the caller's inputs, the caller's outputs, and then the machine's own. */
  final double[][] memory;

  /** The index of the tile that is running, or 0 outside loops. */
  int tile;

  private final Pipeline pipeline;

  Machine(List<Step> steps, int[] rows) {
    memory = Arrays.stream(rows).mapToObj(Lanes::rows).toArray(double[][]::new);
    pipeline = pipeline(steps);
  }

  /** Sets the lane array that receives one group of outputs, starting at row 0. */
  public void writeTo(int group, double[] rows) {
    bind(1 + group, rows);
  }

  /** Computes all the outputs from the first rows of a lane array. */
  public void run(double[] inputs) {
    bind(0, inputs);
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
