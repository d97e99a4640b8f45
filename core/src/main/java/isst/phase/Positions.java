package isst.phase;

import isst.experiment.Experiment;
import java.util.List;

/**
 * Positions that one pass hands to later ones.
 *
 * @param starts those that the next pass's walkers take in turn; with none they stay where they are
 * @param byNode a typical one for each node that cooling has passed
 */
public record Positions(List<double[]> starts, List<double[]> byNode) {
  static final Positions NONE = new Positions(List.of(), List.of());

  /** More walkers than this share their starts, and part ways as they move. */
  private static final int MOST_STARTS = 64;

  /** Returns how many starts an experiment's walkers are given. */
  static int count(Experiment experiment) {
    return Math.min(MOST_STARTS, experiment.walkers());
  }
}
