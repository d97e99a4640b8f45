package isst.phase;

import isst.ensemble.BatchIntegrator;
import isst.ensemble.Tally;
import isst.estimate.Estimates;
import isst.experiment.Relaxation;

/** Lets walkers forget their start, when there are no shared weights to learn. */
record Equilibration(Relaxation relaxation) implements Phase {
  @Override
  public String name() {
    return "equilibration";
  }

  @Override
  public long steps(Pass pass) {
    return pass.experiment().warmUp();
  }

  @Override
  public BatchIntegrator integrator(Pass pass, Tally tally) {
    return pass.langevin(pass.experiment(), relaxation.dynamics(), tally);
  }

  @Override
  public Lesson learn(Pass pass, Tally tally, Estimates estimates) {
    return Lesson.done(pass.tuning().withWeights(pass.tuning().logWeights(), estimates));
  }
}
