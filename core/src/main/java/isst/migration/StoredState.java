package isst.migration;

import isst.ensemble.Tally;
import isst.experiment.Pass;
import isst.experiment.Plan;
import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * How far an experiment had got when it was stored.
 *
 * @param step how many steps of the pass each walker has made
 * @param earlierSteps how many it made in earlier passes
 * @param tally that of the pass, if it samples and has begun
 */
public record StoredState(Pass pass, long step, long earlierSteps, Optional<Tally> tally) {
  /** Reads the current format. */
  public static StoredState read(ByteBuffer in, Plan plan) {
    Pass pass = Pass.read(in, plan);
    long step = in.getLong();
    long earlierSteps = in.getLong();
    boolean tallied = step > 0 && pass.isSampling();
    return new StoredState(
        pass, step, earlierSteps, tallied ? Optional.of(Tally.read(in)) : Optional.empty());
  }
}
