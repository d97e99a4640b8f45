package isst.ensemble;

import isst.input.Binary;
import isst.tempering.Ends;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * A stretch of steps under one set of shared weights.
 *
 * @param number how many stages came before
 * @param steps its length; for production, the experiment says
 * @param fresh whether its walkers are new, rather than those of the stage before
 * @param centre for each column, a typical value about which to take moments; empty if no stage has
 *     found one yet
 */
public record Stage(
    Kind kind,
    int number,
    long steps,
    boolean fresh,
    double[] logWeights,
    Ends ends,
    double[] centre)
    implements Binary.Writable {

  /** What a stage is for. The names are part of the stored format. */
  public enum Kind {
    /** First of all: heat and cool throw-away walkers, to look for other basins. */
    SCOUTING,
    ANNEALING,
    LEARNING,
    EQUILIBRATION,
    PRODUCTION;

    boolean followsSchedule() {
      return this == SCOUTING || this == ANNEALING;
    }
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeText(out, kind.name());
    out.writeInt(number);
    out.writeLong(steps);
    out.writeBoolean(fresh);
    Binary.writeDoubles(out, logWeights);
    out.writeDouble(ends.hot());
    out.writeDouble(ends.cold());
    Binary.writeDoubles(out, centre);
  }

  /** Reads what {@link #write} wrote. */
  public static Stage read(ByteBuffer in) {
    return new Stage(
        Kind.valueOf(Binary.readText(in)),
        in.getInt(),
        in.getLong(),
        in.get() != 0,
        Binary.readDoubles(in),
        new Ends(in.getDouble(), in.getDouble()),
        Binary.readDoubles(in));
  }
}
