package isst.model.compiler;

import isst.simd.Pipeline;
import isst.simd.RowMath;
import isst.simd.VectorMath;
import java.util.List;

/**
 * One step of a program. Steps refer to arrays by buffer index, and take the number of iterations
 * from an array of tile boundaries.
 */
sealed interface Step {
  /** Returns a task that runs this step on one workspace's memory. */
  Runnable on(Workspace workspace);

  /** Runs steps on each tile in turn. */
  record Tiled(List<Step> steps, int tiles, boolean isBackward) implements Step {
    @Override
    public Runnable on(Workspace workspace) {
      Pipeline body = workspace.pipeline(steps);
      return () -> {
        for (int done = 0; done < tiles; done++) {
          workspace.tile = isBackward ? tiles - 1 - done : done;
          body.run();
        }
        workspace.tile = 0;
      };
    }
  }

  record Fill(int buffer, int rows, double value) implements Step {
    @Override
    public Runnable on(Workspace workspace) {
      return () -> RowMath.fill(workspace.memory[buffer], rows, value);
    }
  }

  record Generated(Kernel kernel, Binding[] bindings, int[] tiles) implements Step {
    @Override
    public Runnable on(Workspace workspace) {
      return new KernelCall(this, workspace);
    }
  }

  record Exp(int in, int out, int[] tiles) implements Step {
    @Override
    public Runnable on(Workspace workspace) {
      double[][] memory = workspace.memory;
      return () -> VectorMath.exp(memory[in], memory[out], workspace.length(tiles));
    }
  }

  record Log(int in, int out, int[] tiles) implements Step {
    @Override
    public Runnable on(Workspace workspace) {
      double[][] memory = workspace.memory;
      return () -> VectorMath.log(memory[in], memory[out], workspace.length(tiles));
    }
  }

  record SinCos(int in, int sines, int cosines, int[] tiles) implements Step {
    @Override
    public Runnable on(Workspace workspace) {
      double[][] memory = workspace.memory;
      return () ->
          VectorMath.sinCos(memory[in], memory[sines], memory[cosines], workspace.length(tiles));
    }
  }

  /** Sums each segment of the terms into one row. Segment i ends before term {@code ends[i]}. */
  record SegmentSums(Binding terms, int[] ends, int out) implements Step {
    @Override
    public Runnable on(Workspace workspace) {
      double[][] memory = workspace.memory;
      return () -> {
        for (int i = 0; i < ends.length; i++) {
          int from = i == 0 ? 0 : ends[i - 1];
          RowMath.sum(memory, terms.buffers, terms.rows, from, ends[i], memory[out], i);
        }
      };
    }
  }
}
