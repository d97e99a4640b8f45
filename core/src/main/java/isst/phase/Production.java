package isst.phase;

import isst.ensemble.Tally;
import isst.estimate.Estimates;
import isst.estimate.SumIndex;

/** Makes the samples that enter the results, with the tuning frozen. */
record Production() implements Phase {
  @Override
  public String name() {
    return "production";
  }

  @Override
  public long steps(Pass pass) {
    return pass.experiment().steps();
  }

  @Override
  public SumIndex sumIndex(Pass pass) {
    return pass.experiment().sumIndex(pass.tuning().ladder(), pass.tuning().grid());
  }

  @Override
  public Lesson learn(Pass pass, Tally tally, Estimates estimates) {
    return Lesson.done(pass.tuning());
  }
}
