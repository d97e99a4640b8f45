package isst.ensemble;

import isst.input.Binary;
import isst.model.Model;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * All the state that one walker carries from one round to the next.
 *
 * @param random the state of its random number generator
 * @param beta the β that scales its force in the next Langevin step
 * @param leg how far it is through a round trip: see {@link RoundTrips}
 * @param memory the numbers that its sampler keeps for it; empty before the sampler has any
 * @param waiting its buffered samples, which are not yet in the closed sums
 */
public record Walker(
    double[] position,
    double[] velocity,
    int[] random,
    double beta,
    int leg,
    double[] memory,
    double[] waiting)
    implements Binary.Writable {

  /** Returns a new walker, at rest. */
  public static Walker start(Model model, long seed, int id) {
    WalkerSeed stream = new WalkerSeed(seed, id);
    int[] random = stream.laneState();
    double[] position = new double[model.dimension()];
    model.start(id, position, stream);
    return new Walker(
        position, new double[position.length], random, 0, 0, new double[0], new double[0]);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeDoubles(out, position);
    Binary.writeDoubles(out, velocity);
    for (int word : random) {
      out.writeInt(word);
    }
    out.writeDouble(beta);
    out.writeInt(leg);
    Binary.writeDoubles(out, memory);
    Binary.writeDoubles(out, waiting);
  }

  /** Reads what {@link #write} wrote. */
  public static Walker read(ByteBuffer in) {
    return new Walker(
        Binary.readDoubles(in),
        Binary.readDoubles(in),
        new int[] {in.getInt(), in.getInt(), in.getInt(), in.getInt()},
        in.getDouble(),
        in.getInt(),
        Binary.readDoubles(in),
        Binary.readDoubles(in));
  }
}
