package isst.experiment;

/**
 * A stretch of a run with one purpose, made in one {@link Pass} or several. All but the search for
 * wells are {@link SamplingPhase}s.
 */
public interface Phase {
  /** The name that users see, and that checkpoints store. */
  String name();

  /** Returns the steps that each walker makes in a pass. */
  long steps(Pass pass);

  /** Returns the most evaluations that one walker makes in a step, on average over a pass. */
  default int evaluationsPerStep(Pass pass) {
    return 1;
  }

  /**
   * Whether this phase's walkers are thrown away afterwards. If so, a divergence only ends the
   * phase.
   */
  default boolean discardsWalkers() {
    return false;
  }
}
