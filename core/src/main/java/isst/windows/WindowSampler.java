package isst.windows;

import isst.ensemble.BatchSampler;
import isst.ensemble.Tally;
import isst.ensemble.WalkerLanes;
import isst.estimate.Estimates;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.experiment.Tuning;

/** What {@link Ranging}, {@link Flattening} and the holding of walkers need from a sampler. */
public interface WindowSampler {
  /** Returns the steps of one pass of {@link Ranging}. */
  long rangingSteps(Experiment experiment);

  /** Returns a sampler at one β with no tempering. That β may lie beyond the ladder's ends. */
  BatchSampler openAt(double beta, Pass pass, WalkerLanes walkers, Tally tally);

  /**
   * Returns a sampler of the whole density. If it tunes itself from draws, it keeps about {@code
   * draws}.
   */
  BatchSampler openToLearn(int draws, Pass pass, WalkerLanes walkers, Tally tally);

  /** Returns a tuning that has new weights, with the sampler's own state brought up to date. */
  Tuning retune(Tuning tuning, Tally tally, Estimates estimates);
}
