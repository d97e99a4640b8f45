package isst.search;

import isst.experiment.Tuning;
import isst.fitting.HotMarginals;
import isst.input.Binary;
import isst.model.Model;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;

/**
 * How far {@link Hopping} has got.
 *
 * @param marginals what hops and jumps draw from, once the hot end has been sampled
 * @param made the hops of finished passes
 * @param lastGain the search's evaluations when hops last found real mass; zero if they never have
 * @param returns how often production has gone back to learning
 */
public record Hops(Optional<HotMarginals> marginals, int made, long lastGain, int returns)
    implements Tuning.State {
  public static final Hops NONE = new Hops(Optional.empty(), 0, 0, 0);

  /** Returns this state with the marginals of some positions from the hot end. */
  public Hops withMarginalsOf(List<double[]> positions) {
    return new Hops(Optional.of(HotMarginals.of(positions)), made, lastGain, returns);
  }

  /**
   * Returns this state when production has found real mass, after so many evaluations of the
   * search.
   */
  public Hops returned(long evaluations) {
    return new Hops(marginals, made, evaluations, returns + 1);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeOptional(out, marginals);
    out.writeInt(made);
    out.writeLong(lastGain);
    out.writeInt(returns);
  }

  @Override
  public Hops read(ByteBuffer in, Model model, int nodes) {
    return new Hops(
        Binary.readOptional(in, bytes -> HotMarginals.read(bytes, model.dimension())),
        Binary.count(in.getInt(), Integer.MAX_VALUE),
        in.getLong(),
        in.getInt());
  }
}
