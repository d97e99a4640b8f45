package isst.experiment;

import isst.ensemble.DrawSchedule;
import isst.ensemble.Tally;
import isst.estimate.Estimates;
import isst.estimate.SumIndex;

/** Makes the samples that enter the results, with the tuning frozen. */
record Production() implements SamplingPhase {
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
    Tuning tuning = pass.tuning();
    return pass.experiment()
        .sumIndex(tuning.ladder(), tuning.grid(), tuning.density().logExactCoefficients());
  }

  @Override
  public DrawSchedule keptSamples(Pass pass) {
    Experiment experiment = pass.experiment();
    return new DrawSchedule(
        experiment.walkers(), 0, experiment.sampleEvery().orElse(Long.MAX_VALUE));
  }

  @Override
  public Adaptation learn(Pass pass, Tally tally, Estimates estimates) {
    return Adaptation.done(pass.tuning());
  }
}
