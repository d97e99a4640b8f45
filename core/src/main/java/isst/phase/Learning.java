package isst.phase;

import isst.ensemble.Tally;
import isst.estimate.Estimates;
import isst.tempering.PooledLearning;

/**
 * Refines the weights that all walkers share. After each pass it sets ω = 1/z, until every node has
 * its share of the samples or {@code run.warm-up} is spent.
 *
 * @param firstSteps the length of the first pass; each later one is twice the last
 */
record Learning(long firstSteps) implements Phase {
  /** The weights have settled when no share is further than this from its target, in logarithm. */
  private static final double SETTLED = 0.25;

  @Override
  public String name() {
    return "learning";
  }

  /** A pass takes all that is left of the budget if that would not cover the next as well. */
  @Override
  public long steps(Pass pass) {
    long length = firstSteps << pass.number();
    long left = pass.experiment().warmUp() - (length - firstSteps);
    return left < 3 * length ? left : length;
  }

  @Override
  public Tuning adapt(Pass pass, Tally tally, Estimates estimates) {
    Tuning tuning = pass.tuning();
    return tuning.withWeights(
        PooledLearning.update(tuning.ladder(), tuning.logWeights(), estimates.logZAtNodes()),
        estimates);
  }

  @Override
  public boolean repeats(Pass pass, Tally tally, Estimates estimates) {
    Tuning tuning = pass.tuning();
    long spent = firstSteps * ((1L << pass.number()) - 1) + steps(pass);
    // Even shares mean little until the walkers have crossed the range to earn them.
    boolean settled =
        PooledLearning.imbalance(tuning.ladder(), tuning.logWeights(), estimates.logZAtNodes())
                < SETTLED
            && tally.total(Tally.ROUND_TRIPS) >= pass.experiment().walkers();
    return !settled && spent < pass.experiment().warmUp();
  }
}
