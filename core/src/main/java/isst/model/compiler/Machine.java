package isst.model.compiler;

import isst.simd.Lanes;
import isst.simd.Pipeline;
import java.util.Arrays;
import java.util.List;

/** A program with its memory, for one thread. */
public final class Machine {
  /** Lane arrays: the caller's inputs, the caller's outputs, and then the machine's own. */
  final double[][] memory;

  /** The tile of the loop that is running, or 0. */
  int tile;

  private final Pipeline pipeline;

  Machine(List<Step> steps, int[] rows) {
    memory = Arrays.stream(rows).mapToObj(Lanes::rows).toArray(double[][]::new);
    pipeline = pipeline(steps);
  }

  /** Says which lane array a group of outputs is written to, from its first row on. */
  public void writeTo(int group, double[] rows) {
    bind(1 + group, rows);
  }

  /** Computes all the outputs from the first rows of a lane array. */
  public void run(double[] inputs) {
    bind(0, inputs);
    pipeline.run();
  }

  /** The array is nearly always the last one, and storing a reference costs more than a test. */
  private void bind(int buffer, double[] rows) {
    if (memory[buffer] != rows) {
      memory[buffer] = rows;
    }
  }

  Pipeline pipeline(List<Step> steps) {
    return new Pipeline(steps.stream().map(step -> step.on(this)).toArray(Runnable[]::new));
  }

  /** The number of values that an operation has in the present tile. */
  int length(int[] tiles) {
    return (tiles[tile + 1] - tiles[tile]) * Lanes.COUNT;
  }
}
