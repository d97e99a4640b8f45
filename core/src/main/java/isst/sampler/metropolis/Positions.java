package isst.sampler.metropolis;

import isst.ensemble.WalkerLanes;
import isst.experiment.Experiment;
import isst.experiment.Tuning;
import isst.input.Binary;
import isst.model.Model;
import isst.simd.Lanes;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * Positions that one pass hands to later passes.
 *
 * @param starts the next pass's starting positions, dealt to walkers in turn; if it is empty,
 *     walkers stay where they are
 * @param byNode a typical position for each node that cooling has passed
 */
public record Positions(List<double[]> starts, List<double[]> byNode) implements Tuning.State {
  public static final Positions NONE = new Positions(List.of(), List.of());

  /** The maximum number of starts. Further walkers share them, and separate as they move. */
  private static final int MAX_STARTS = 64;

  /** Returns how many starts an experiment's walkers are given. */
  static int count(Experiment experiment) {
    return Math.min(MAX_STARTS, experiment.walkers());
  }

  /** Puts a batch's walkers at their starts, if there are any. */
  void place(WalkerLanes walkers) {
    for (int lane = 0; lane < walkers.batch.width && !starts.isEmpty(); lane++) {
      Lanes.set(walkers.batch.position, lane, starts.get((walkers.first() + lane) % starts.size()));
    }
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeArrays(out, starts);
    Binary.writeArrays(out, byNode);
  }

  @Override
  public Positions read(ByteBuffer in, Model model, int nodes) {
    int dimension = model.dimension();
    return new Positions(Binary.readArrays(in, dimension), Binary.readArrays(in, dimension));
  }
}
