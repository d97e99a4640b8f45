package isst.sampler.langevin;

import isst.ensemble.BatchSampler;
import isst.ensemble.Tally;
import isst.ensemble.WalkerLanes;
import isst.estimate.Estimates;
import isst.experiment.Adaptation;
import isst.experiment.Pass;
import isst.experiment.SamplingPhase;
import isst.sampler.langevin.tempering.Tempering;

/** Lets walkers forget their start, when there are no shared weights to learn. */
record Equilibration(Relaxation relaxation) implements SamplingPhase {
  @Override
  public String name() {
    return "equilibration";
  }

  @Override
  public long steps(Pass pass) {
    return pass.experiment().warmUp();
  }

  @Override
  public BatchSampler open(Pass pass, WalkerLanes walkers, Tally tally) {
    return new LangevinSampler(
        pass, relaxation.dynamics(), Tempering.of(pass, walkers), walkers, tally);
  }

  @Override
  public Adaptation learn(Pass pass, Tally tally, Estimates estimates) {
    return Adaptation.done(Langevin.withEnergiesOf(estimates, pass.tuning()));
  }
}
