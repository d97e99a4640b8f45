package isst.phase;

import isst.ensemble.BatchIntegrator;
import isst.ensemble.LangevinIntegrator;
import isst.ensemble.Tally;
import isst.estimate.Estimates;
import isst.estimate.SumIndex;
import isst.experiment.Experiment;

/** A part of a run with one purpose. It is made in one {@link Pass} or several. */
public sealed interface Phase permits Scouting, Annealing, Learning, Equilibration, Production {
  /** The name that users see and checkpoints hold. */
  String name();

  /** Returns the steps that each walker makes in a pass. */
  long steps(Pass pass);

  /** Returns the sums that a pass keeps. */
  default SumIndex sumIndex(Pass pass) {
    return pass.warmUpSums(pass.tuning().ladder(), false);
  }

  /** Returns what moves a batch through a pass: by default, the experiment's own method. */
  default BatchIntegrator integrator(Pass pass, Tally tally) {
    Experiment experiment = pass.experiment();
    Tuning tuning = pass.tuning();
    return new LangevinIntegrator(
        experiment,
        experiment.integrator(),
        name(),
        (energy, random) ->
            experiment
                .method()
                .start(tuning.ladder(), tuning.logWeights(), tuning.thresholds(), energy, random),
        tally);
  }

  /** Returns the pass's tuning, with what its walkers have shown added. */
  Tuning adapt(Pass pass, Tally tally, Estimates estimates);

  /** Whether this phase needs another pass. */
  default boolean repeats(Pass pass, Tally tally, Estimates estimates) {
    return false;
  }

  /** Whether the run goes on with new walkers after this phase, even if one of these diverges. */
  default boolean discardsWalkers() {
    return false;
  }
}
