package isst.phase;

import isst.ensemble.Tally;
import isst.estimate.Estimates;

/** Lets walkers forget their start, when there are no shared weights to learn. */
record Equilibration() implements Phase {
  @Override
  public String name() {
    return "equilibration";
  }

  @Override
  public long steps(Pass pass) {
    return pass.experiment().warmUp();
  }

  @Override
  public Lesson learn(Pass pass, Tally tally, Estimates estimates) {
    return Lesson.done(pass.tuning().withWeights(pass.tuning().logWeights(), estimates));
  }
}
