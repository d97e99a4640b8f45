package isst.phase;

import isst.experiment.Along;
import isst.input.Binary;
import isst.tempering.Knots;
import isst.tempering.WindowWeights;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * What the warm-up knows of the windows along observables.
 *
 * @param doublings how many times the passes of {@link Flattening} have doubled in length
 * @param spent the steps of those passes so far
 * @param lastChange how the last of them moved the weights; empty if that is not known
 */
public record Windows(WindowWeights weights, int doublings, long spent, double[] lastChange)
    implements Binary.Writable {

  /** Returns windows that have no weights yet, and so no effect. */
  static Windows on(List<Knots> grid) {
    return new Windows(new WindowWeights(grid, List.of()), 0, 0, new double[0]);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    weights.write(out);
    out.writeInt(doublings);
    out.writeLong(spent);
    Binary.writeDoubles(out, lastChange);
  }

  static Windows read(ByteBuffer in, Along along, int nodes) {
    Windows windows =
        new Windows(
            WindowWeights.read(in),
            Binary.count(in.getInt(), 40),
            in.getLong(),
            Binary.readDoubles(in));
    int weighed = windows.weights.byNode().size();
    Binary.require(
        windows.weights.grid().size() == along.axes().size() && (weighed == 0 || weighed == nodes));
    return windows;
  }
}
