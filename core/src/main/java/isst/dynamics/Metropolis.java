package isst.dynamics;

/**
 * One leapfrog step with a Metropolis test, which {@link MetropolisMove} carries out. It is exact
 * for any step, and the warm-up learns its steps and scales, so it has no settings.
 */
public record Metropolis() implements Integrator {
  /**
   * The default warm-up, in units of {@link #relaxationSteps}. A run seldom needs a third of it.
   */
  public static final long WARM_UP_RELAXATIONS = 640;

  /** Returns the steps in which walkers make enough draws at one node to place the next. */
  public static long relaxationSteps(int dimension, int walkers) {
    return Math.round(60 * Math.max(1, Math.sqrt(dimension / 30.0)) * Math.max(1, 32.0 / walkers));
  }
}
