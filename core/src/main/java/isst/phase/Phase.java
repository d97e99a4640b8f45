package isst.phase;

import isst.ensemble.BatchIntegrator;
import isst.ensemble.Tally;
import isst.estimate.Estimates;
import isst.estimate.SumIndex;
import java.util.Optional;

/** A part of a run with one purpose. It is made in one {@link Pass} or several. */
public sealed interface Phase
    permits Scouting,
        Annealing,
        Learning,
        Equilibration,
        Settling,
        Exploring,
        Cooling,
        Quenching,
        Fitting,
        Refining,
        Ranging,
        Flattening,
        Production {
  /** The name that users see. */
  String name();

  /** Returns the steps that each walker makes in a pass. */
  long steps(Pass pass);

  /** Returns the sums that a pass keeps. */
  default SumIndex sumIndex(Pass pass) {
    return pass.warmUpSums(pass.tuning().ladder(), false);
  }

  /** Returns what moves a batch through a pass: by default, the experiment's own method. */
  default BatchIntegrator integrator(Pass pass, Tally tally) {
    return pass.overAllStates(Optional.empty(), Optional.empty(), tally);
  }

  /** Returns the pass's tuning with what its walkers have shown, and whether to make another. */
  Lesson learn(Pass pass, Tally tally, Estimates estimates);

  /** Whether its steps are the walkers' own, and count as such. */
  default boolean movesWalkers() {
    return true;
  }

  /** Whether the run goes on with new walkers after this phase, even if one of these diverges. */
  default boolean discardsWalkers() {
    return false;
  }
}
