package isst.sampler.langevin;

import isst.density.PooledLearning;
import isst.ensemble.Tally;
import isst.estimate.Estimates;
import isst.experiment.Adaptation;
import isst.experiment.Pass;
import isst.experiment.SamplingPhase;
import isst.experiment.Tuning;

/**
 * Refines the weights that all walkers share. After each pass it moves ω toward 1/z, where z is the
 * pass's estimate of Z at each node, until every node has its share of the samples or {@code
 * run.warm-up} is spent.
 *
 * @param firstSteps the length of the first pass; each later one is twice the last
 */
record Learning(long firstSteps) implements SamplingPhase {
  /** Learning may stop when no share is further than this from its target, in logarithm. */
  private static final double SHARE_TOLERANCE = 0.25;

  @Override
  public String name() {
    return "learning";
  }

  /**
   * Returns the pass's length. If the budget cannot also cover the next pass, this pass uses it
   * all.
   */
  @Override
  public long steps(Pass pass) {
    long length = firstSteps << pass.number();
    long left = pass.experiment().warmUp() - (length - firstSteps);
    return left < 3 * length ? left : length;
  }

  @Override
  public Adaptation learn(Pass pass, Tally tally, Estimates estimates) {
    Tuning tuning = pass.tuning();
    double[] logZ = estimates.logZAtNodes();
    double[] logWeights = PooledLearning.update(tuning.ladder(), tuning.logWeights(), logZ);
    long spent = firstSteps * ((1L << pass.number()) - 1) + steps(pass);
    // Balanced shares count only after one round trip for each walker, on average.
    boolean settled =
        PooledLearning.imbalance(tuning.ladder(), tuning.logWeights(), logZ) < SHARE_TOLERANCE
            && tally.roundTrips() >= pass.experiment().walkers();
    return new Adaptation(
        Langevin.withEnergiesOf(estimates, tuning.withLadder(tuning.ladder(), logWeights)),
        !settled && spent < pass.experiment().warmUp());
  }
}
