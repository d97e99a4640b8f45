package isst.experiment;

import isst.ensemble.BatchSampler;
import isst.ensemble.DrawSchedule;
import isst.ensemble.Tally;
import isst.ensemble.WalkerLanes;
import isst.estimate.Estimates;
import isst.estimate.SumIndex;

/** A phase in which walkers move, and their samples are added to a tally. */
public interface SamplingPhase extends Phase {
  /** Returns the sums that a pass keeps. */
  default SumIndex sumIndex(Pass pass) {
    return pass.warmUpSums(pass.tuning().ladder());
  }

  /** Returns the batch sampler for a pass. By default it samples the whole density. */
  default BatchSampler open(Pass pass, WalkerLanes walkers, Tally tally) {
    return pass.experiment().sampler().open(pass, walkers, tally);
  }

  /** Returns when a pass keeps whole samples, besides adding them up. */
  default DrawSchedule keptSamples(Pass pass) {
    return DrawSchedule.NEVER;
  }

  /**
   * Stores a sample that {@link #keptSamples} scheduled in the tally, for {@link #learn} to read.
   */
  default void keep(Pass pass, Tally tally, int walker, long step, double[] sample) {}

  /** Returns the tuning with what a finished pass has shown, and whether to make another pass. */
  Adaptation learn(Pass pass, Tally tally, Estimates estimates);
}
