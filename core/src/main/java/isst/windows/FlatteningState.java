package isst.windows;

import isst.experiment.Tuning;
import isst.input.Binary;
import isst.model.Model;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * The progress of {@link Flattening}.
 *
 * @param doublings the number of times that the pass length has doubled
 * @param spent the steps of all flattening passes so far
 * @param lastChange the last pass's change to the windows' weights; empty if it is not known
 */
public record FlatteningState(int doublings, long spent, double[] lastChange)
    implements Tuning.State {
  public static final FlatteningState START = new FlatteningState(0, 0, new double[0]);

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeInt(doublings);
    out.writeLong(spent);
    Binary.writeDoubles(out, lastChange);
  }

  @Override
  public FlatteningState read(ByteBuffer in, Model model, int nodes) {
    return new FlatteningState(Binary.count(in.getInt(), 40), in.getLong(), Binary.readDoubles(in));
  }
}
