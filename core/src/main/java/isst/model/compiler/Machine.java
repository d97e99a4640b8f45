package isst.model.compiler;

import isst.simd.Lanes;
import isst.simd.Rows;
import org.jspecify.annotations.Nullable;

/** A {@link Program} with its own working memory, for use by one thread. */
public final class Machine {
  /** The most runs for which the quick plan is not tried, after it has kept failing. */
  private static final int MAX_PAUSE = 255;

  private final Program program;
  private final Workspace quick;
  private @Nullable Workspace careful;

  /** The caller's lane arrays: the inputs, and then each group of outputs. */
  private final double[][] arrays;

  private final double[] sums = Lanes.rows(1);

  /** The runs that are left before the quick plan is tried again. */
  private int pause;

  /** The pause after the quick plan's next failure. It doubles with each failure in a row. */
  private int nextPause;

  Machine(Program program) {
    this.program = program;
    quick = program.quick.newWorkspace();
    arrays = new double[1 + program.rows.length][0];
  }

  /**
   * Sets the lane array that receives one group of outputs, from row 0. It must not be the inputs'.
   */
  public void writeTo(int group, double[] rows) {
    arrays[1 + group] = rows;
  }

  /** Computes all the outputs from the first rows of a lane array. */
  public void run(double[] inputs) {
    arrays[0] = inputs;
    if (pause > 0) {
      pause--;
    } else {
      quick.run(arrays);
      if (program.careful.isEmpty() || !hasNaN()) {
        nextPause = 0;
        return;
      }
      pause = nextPause;
      nextPause = Math.min(MAX_PAUSE, 2 * nextPause + 1);
    }
    if (careful == null) {
      careful = program.careful.orElseThrow().get().newWorkspace();
    }
    careful.run(arrays);
  }

  private boolean hasNaN() {
    boolean found = false;
    for (int group = 0; group < program.rows.length; group++) {
      if (program.rows[group] > 0) {
        Rows.sum(arrays[1 + group], sums, program.rows[group]);
        for (double sum : sums) {
          found |= Double.isNaN(sum);
        }
      }
    }
    return found;
  }
}
