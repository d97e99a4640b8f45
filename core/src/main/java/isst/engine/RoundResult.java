package isst.engine;

import isst.ensemble.Divergence;
import isst.ensemble.Tally;

/** How a round ended. */
public sealed interface RoundResult {
  /** Every walker made every step. */
  record Tallied(Tally tally) implements RoundResult {}

  /** A walker could not go on. */
  record Diverged(Divergence divergence) implements RoundResult {}
}
