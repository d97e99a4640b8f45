package isst.engine;

import isst.experiment.Experiment;
import isst.input.Binary;
import isst.phase.Pass;
import isst.phase.Plan;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * One map and reduce: the steps of a pass after {@code from}, up to and including {@code to}, for
 * every walker.
 */
public record Round(Pass pass, long from, long to) implements Binary.Writable {
  /** Whether the walkers are new, so that there is no state to read. */
  public boolean startsWalkers() {
    return from == 0 && pass.hasNewWalkers();
  }

  /** Returns how many raw samples each walker has kept after a step of the pass. */
  public long samplesAfter(long step) {
    return pass.isProduction() ? pass.experiment().samplesIn(step) : 0;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    pass.write(out);
    out.writeLong(from);
    out.writeLong(to);
  }

  /** Reads what {@link #write} wrote. */
  public static Round read(ByteBuffer in, Experiment experiment) {
    return new Round(Pass.read(in, Plan.of(experiment)), in.getLong(), in.getLong());
  }
}
