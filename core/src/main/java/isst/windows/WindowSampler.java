package isst.windows;

import isst.ensemble.BatchSampler;
import isst.ensemble.Tally;
import isst.ensemble.WalkerLanes;
import isst.estimate.Estimates;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.experiment.Tuning;

/** What the phases of windows need from a sampler. */
public interface WindowSampler {
  /** Returns the steps of one pass of {@link Ranging}. */
  long rangingSteps(Experiment experiment);

  /** Returns what samples one β with no tempering. That β may lie beyond the ladder's ends. */
  BatchSampler openAt(double beta, Pass pass, WalkerLanes walkers, Tally tally);

  /**
   * Returns what samples the whole density, and keeps about so many draws if it learns from any.
   */
  BatchSampler openToLearn(int draws, Pass pass, WalkerLanes walkers, Tally tally);

  /** Returns a tuning that has new weights, with the sampler's own state brought up to date. */
  Tuning retune(Tuning tuning, Tally tally, Estimates estimates);
}
