package isst.engine;

import isst.ensemble.Tally;
import isst.input.Binary;
import isst.search.FoundWells;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;

/** What the map returns for some walkers over one round. Results merge in any order. */
public sealed interface RoundResult extends Binary.Writable {
  /** The reduce: returns this result with that of other walkers added. It may change this one. */
  RoundResult plus(RoundResult other);

  /** Every walker made every step. */
  record Tallied(Tally tally) implements RoundResult {
    @Override
    public RoundResult plus(RoundResult other) {
      if (!(other instanceof Tallied more)) {
        return other;
      }
      tally.addWalkers(more.tally);
      return this;
    }

    @Override
    public void write(DataOutput out) throws IOException {
      out.writeByte('T');
      tally.write(out);
    }
  }

  /** Every quench of the round was made. */
  record Searched(FoundWells found) implements RoundResult {
    @Override
    public RoundResult plus(RoundResult other) {
      return other instanceof Searched more ? new Searched(found.plus(more.found)) : other;
    }

    @Override
    public void write(DataOutput out) throws IOException {
      out.writeByte('S');
      found.write(out);
    }
  }

  /** A walker could not go on, for the reason in a {@link isst.ensemble.Divergence}'s message. */
  record Diverged(String message) implements RoundResult {
    @Override
    public RoundResult plus(RoundResult other) {
      return this;
    }

    @Override
    public void write(DataOutput out) throws IOException {
      out.writeByte('D');
      Binary.writeText(out, message);
    }
  }

  /** Reads what {@link #write} wrote, whose first byte is the initial of its class. */
  static RoundResult read(ByteBuffer in) {
    return switch (in.get()) {
      case 'T' -> new Tallied(Tally.read(in));
      case 'S' -> new Searched(FoundWells.read(in));
      default -> new Diverged(Binary.readText(in));
    };
  }
}
