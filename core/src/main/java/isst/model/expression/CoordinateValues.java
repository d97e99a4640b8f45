package isst.model.expression;

import isst.model.Batch;
import isst.model.compiler.Machine;
import isst.model.compiler.Program;
import isst.simd.LaneArray;
import isst.simd.Lanes;
import java.util.function.Function;

/**
 * Converts walkers' positions to the coordinate values that users' functions see. Walkers move a
 * bounded coordinate on an unconstrained scale, and may move a periodic one outside its range. Not
 * thread-safe.
 */
public final class CoordinateValues {
  private final Machine forward;
  private final Machine backward;
  private final Function<Batch, double[]> inputs;
  private final LaneArray values;
  private final double[] positionAndSlopes;

  /** The programs that compute the values, and that map a gradient back to walkers' positions. */
  record ValuePrograms(Program values, Program chainRule) {}

  CoordinateValues(ValuePrograms programs, int dimension, Function<Batch, double[]> inputs) {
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

  /**
   * Writes a batch's gradient of the energy V, given V's derivatives with respect to the values.
   */
  public void writeGradient(LaneArray slopes, Batch batch) {
    int length = batch.position.length;
    System.arraycopy(inputs.apply(batch), 0, positionAndSlopes, 0, length);
    System.arraycopy(slopes.values, 0, positionAndSlopes, length, length);
    backward.writeTo(0, batch.gradient);
    backward.run(positionAndSlopes);
  }
}
