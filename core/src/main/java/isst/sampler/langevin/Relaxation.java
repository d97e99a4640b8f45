package isst.sampler.langevin;

import isst.experiment.Experiment;
import isst.model.Trait;

/**
 * How walkers relax after a change of β. The warm-up's phases are multiples of its length.
 *
 * @param dynamics the settings of BAOAB in the phases that only let walkers relax
 * @param steps the number of steps that walkers need to relax
 */
record Relaxation(Baoab dynamics, long steps) {
  // An external model relaxes for run.warm-up / DIVISOR steps, clamped to [MIN_STEPS,
  // MAX_STEPS].
  private static final long MIN_STEPS = 20;
  private static final long MAX_STEPS = 250;
  private static final long DIVISOR = 50;

  /**
   * The cap on friction × time step when friction is raised. More would slow the walkers'
   * diffusion.
   */
  private static final double MAX_DAMPING = 0.05;

  static Relaxation usual(Baoab baoab) {
    return new Relaxation(baoab, baoab.relaxationSteps());
  }

  /** Returns an experiment's relaxation. An external model gets fewer steps, and more friction. */
  static Relaxation of(Experiment experiment, Baoab baoab) {
    if (!experiment.model().is(Trait.EXTERNAL)) {
      return usual(baoab);
    }
    long steps = Math.max(MIN_STEPS, Math.min(MAX_STEPS, experiment.warmUp() / DIVISOR / 10 * 10));
    double friction =
        Math.max(baoab.friction(), Math.min(MAX_DAMPING, 5.0 / steps) / baoab.timeStep());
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
