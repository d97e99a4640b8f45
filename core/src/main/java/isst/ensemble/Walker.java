package isst.ensemble;

import isst.dynamics.WalkerSeed;
import isst.input.Binary;
import isst.model.Batch;
import isst.model.Model;
import isst.simd.LaneArray;
import isst.simd.RandomLanes;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/**
 * All that one walker carries from a round to the next.
 *
 * @param random the state of its generator
 * @param beta the β of its next kick
 * @param leg how far it is through a round trip: see {@link RoundTrips}
 * @param memory what its way of tempering remembers; empty if it has not used that way yet
 * @param waiting its samples that are not yet in the closed sums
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

  Walker withWaiting(double[] samples) {
    return new Walker(position, velocity, random, beta, leg, memory, samples);
  }

  /** Puts this walker in a lane. Memory that it does not have yet is left as it is. */
  void enter(int lane, Batch batch, RandomLanes generators, List<LaneArray> remembered) {
    batch.set(lane, position, velocity);
    generators.restore(lane, random);
    int next = 0;
    for (LaneArray array : remembered) {
      for (int row = 0; row < array.rows && next < memory.length; row++) {
        array.set(row, lane, memory[next++]);
      }
    }
  }

  /** Returns the walker in a lane. */
  static Walker leave(
      int lane,
      Batch batch,
      RandomLanes generators,
      List<LaneArray> remembered,
      double beta,
      int leg,
      double[] waiting) {
    double[] memory =
        remembered.stream().flatMapToDouble(array -> Arrays.stream(array.lane(lane))).toArray();
    return new Walker(
        batch.positionOf(lane),
        batch.of(batch.velocity, lane),
        generators.save(lane),
        beta,
        leg,
        memory,
        waiting);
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
