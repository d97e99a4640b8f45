package isst.sampler.metropolis;

import isst.experiment.Experiment;
import isst.experiment.Tuning;
import isst.input.Binary;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * Positions that one pass hands to later ones.
 *
 * @param starts those that the next pass's walkers take in turn; with none they stay where they are
 * @param byNode a typical one for each node that cooling has passed
 */
public record Positions(List<double[]> starts, List<double[]> byNode) implements Tuning.State {
  static final Positions NONE = new Positions(List.of(), List.of());

  /** More walkers than this share their starts, and part ways as they move. */
  private static final int MOST_STARTS = 64;

  /** Returns how many starts an experiment's walkers are given. */
  static int count(Experiment experiment) {
    return Math.min(MOST_STARTS, experiment.walkers());
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeArrays(out, starts);
    Binary.writeArrays(out, byNode);
  }

  /** Reads what {@link #write} wrote, for so many coordinates. */
  public static Positions read(ByteBuffer in, int dimension) {
    return new Positions(Binary.readArrays(in, dimension), Binary.readArrays(in, dimension));
  }
}
