package isst.sampler.langevin;

import isst.experiment.Experiment;
import isst.model.Trait;

/**
 * How walkers relax after a change of β. Its length is the unit of the warm-up's lengths.
 *
 * @param dynamics what moves walkers in the phases that only let them relax
 * @param steps how many they need to relax
 */
record Relaxation(Baoab dynamics, long steps) {
  // An external model relaxes in run.warm-up / IN_WARM_UP steps, kept from FEWEST to MOST.
  private static final long FEWEST = 20;
  private static final long MOST = 250;
  private static final long IN_WARM_UP = 50;

  /** The most friction times the time step. More would slow the walkers' diffusion. */
  private static final double MOST_DAMPING = 0.05;

  static Relaxation usual(Baoab baoab) {
    return new Relaxation(baoab, baoab.relaxationSteps());
  }

  /** Returns an experiment's relaxation. An external model gets fewer steps, and more friction. */
  static Relaxation of(Experiment experiment, Baoab baoab) {
    if (!experiment.model().is(Trait.EXTERNAL)) {
      return usual(baoab);
    }
    long steps = Math.max(FEWEST, Math.min(MOST, experiment.warmUp() / IN_WARM_UP / 10 * 10));
    double friction =
        Math.max(baoab.friction(), Math.min(MOST_DAMPING, 5.0 / steps) / baoab.timeStep());
    return new Relaxation(new Baoab(baoab.timeStep(), friction, baoab.referenceBeta()), steps);
  }

  /** Returns the steps in which walkers forget their start. */
  long settlingSteps() {
    return 5 * steps;
  }

  /** Returns the steps that are discarded, by default, when no weights are learned. */
  long equilibrationSteps() {
    return 10 * settlingSteps();
  }
}
