package isst.experiment;

import isst.dynamics.Baoab;
import isst.model.Trait;

/**
 * The unit of BAOAB's warm-up.
 *
 * @param dynamics what moves walkers while they only relax, and no weights are refined
 * @param steps in which they relax after a change of β
 */
public record Relaxation(Baoab dynamics, long steps) {
  /** For an external model: the least and the most steps, and their part of run.warm-up. */
  private static final long FEWEST = 20;

  private static final long MOST = 250;
  private static final long IN_WARM_UP = 50;

  /** Per step. More friction than this would slow walkers down. */
  private static final double MOST_DAMPING = 0.05;

  static Relaxation usual(Baoab baoab) {
    return new Relaxation(baoab, baoab.relaxationSteps());
  }

  /** Returns an experiment's. Where steps are costly they are few, and more friction makes up. */
  public static Relaxation of(Experiment experiment, Baoab baoab) {
    if (!experiment.model().is(Trait.EXTERNAL)) {
      return usual(baoab);
    }
    long steps = Math.max(FEWEST, Math.min(MOST, experiment.warmUp() / IN_WARM_UP / 10 * 10));
    double friction =
        Math.max(baoab.friction(), Math.min(MOST_DAMPING, 5.0 / steps) / baoab.timeStep());
    return new Relaxation(new Baoab(baoab.timeStep(), friction, baoab.referenceBeta()), steps);
  }

  /** Returns the steps in which walkers forget their start. */
  public long settlingSteps() {
    return 5 * steps;
  }

  /** Returns the steps that are discarded, by default, when no weights are learned. */
  public long equilibrationSteps() {
    return 10 * settlingSteps();
  }
}
