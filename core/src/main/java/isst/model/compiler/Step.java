package isst.model.compiler;

import isst.simd.Lanes;
import isst.simd.Pipeline;
import isst.simd.RowMath;
import isst.simd.VectorMath;
import java.util.Arrays;
import java.util.List;

/**
 * One step of a program. Steps refer to arrays by buffer index, and take the number of iterations
 * from an array of tile boundaries.
 */
sealed interface Step {
  /** Returns a task that runs this step on one machine's memory. */
  Runnable on(Machine machine);

  /** Runs steps on each tile in turn. */
  record Tiled(List<Step> steps, int tiles, boolean isBackward) implements Step {
    @Override
    public Runnable on(Machine machine) {
      Pipeline body = machine.pipeline(steps);
      return () -> {
        for (int done = 0; done < tiles; done++) {
          machine.tile = isBackward ? tiles - 1 - done : done;
          body.run();
        }
        machine.tile = 0;
      };
    }
  }

  record Clear(int buffer, int rows) implements Step {
    @Override
    public Runnable on(Machine machine) {
      return () -> Arrays.fill(machine.memory[buffer], 0, rows * Lanes.COUNT, 0);
    }
  }

  record Generated(Kernel kernel, Binding[] bindings, int[] tiles) implements Step {
    @Override
    public Runnable on(Machine machine) {
      return new KernelCall(this, machine);
    }
  }

  record Exp(int in, int out, int[] tiles) implements Step {
    @Override
    public Runnable on(Machine machine) {
      double[][] memory = machine.memory;
      return () -> VectorMath.exp(memory[in], memory[out], machine.length(tiles));
    }
  }

  record Log(int in, int out, int[] tiles) implements Step {
    @Override
    public Runnable on(Machine machine) {
      double[][] memory = machine.memory;
      return () -> VectorMath.log(memory[in], memory[out], machine.length(tiles));
    }
  }

  record SinCos(int in, int sines, int cosines, int[] tiles) implements Step {
    @Override
    public Runnable on(Machine machine) {
      double[][] memory = machine.memory;
      return () ->
          VectorMath.sinCos(memory[in], memory[sines], memory[cosines], machine.length(tiles));
    }
  }

  /** Sums each segment of the terms into one row. Segment i ends before term {@code ends[i]}. */
  record SegmentSums(Binding terms, int[] ends, int out) implements Step {
    @Override
    public Runnable on(Machine machine) {
      double[][] memory = machine.memory;
      return () -> {
        for (int i = 0; i < ends.length; i++) {
          int from = i == 0 ? 0 : ends[i - 1];
          RowMath.sum(memory, terms.buffers, terms.rows, from, ends[i], memory[out], i);
        }
      };
    }
  }
}
