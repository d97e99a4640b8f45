package isst.model.expression;

import isst.model.Batch;
import isst.model.compiler.Machine;
import isst.model.compiler.Program;
import isst.simd.LaneArray;
import isst.simd.Lanes;
import java.util.function.Function;

/**
 * The values of a model's coordinates, for one thread. Walkers move a bounded coordinate on the
 * whole line, and a periodic one past the ends of its range, but users' functions see neither.
 */
public final class CoordinateValues {
  private final Machine forward;
  private final Machine backward;
  private final Function<Batch, double[]> inputs;
  private final LaneArray values;
  private final double[] positionAndSlopes;

  /** What computes the values, and what carries a gradient from them to the coordinates. */
  record Programs(Program values, Program chainRule) {}

  CoordinateValues(Programs programs, int dimension, Function<Batch, double[]> inputs) {
    this.inputs = inputs;
    forward = programs.values.newMachine();
    backward = programs.chainRule.newMachine();
    values = new LaneArray(dimension);
    positionAndSlopes = Lanes.rows(2 * dimension);
    forward.writeTo(0, values.values);
  }

  /** Returns the values at a batch's position. The array is reused by the next call. */
  public LaneArray at(Batch batch) {
    forward.run(inputs.apply(batch));
    return values;
  }

  /** Writes a batch's gradient of V, from the slopes of V along the values. */
  public void writeGradient(LaneArray slopes, Batch batch) {
    int length = batch.position.length;
    System.arraycopy(inputs.apply(batch), 0, positionAndSlopes, 0, length);
    System.arraycopy(slopes.values, 0, positionAndSlopes, length, length);
    backward.writeTo(0, batch.gradient);
    backward.run(positionAndSlopes);
  }
}
