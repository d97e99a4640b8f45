package isst.ensemble;

import isst.experiment.Experiment;

/**
 * Which positions a pass of the warm-up keeps for fitting. It depends on the experiment alone, so
 * the fit is the same on any number of workers.
 *
 * @param walkers how many give draws, from the first on
 * @param after the steps that are passed over at the start
 */
public record DrawSchedule(int walkers, long after, long every) {
  private static final int MOST_WALKERS = 256;

  /** The most numbers in all the draws, which travel with the tally. */
  private static final int MOST_NUMBERS = 600_000;

  private static final int FEWEST = 64;

  /** The most draws that any phase asks for. */
  public static final int MOST = 8_000;

  /** What a draw takes beside its position and its two gradients. */
  private static final int BYTES_PER_DRAW = 150;

  /** Returns about the most bytes that one pass's draws take. BAOAB keeps none. */
  public static double mostBytes(Experiment experiment) {
    int dimension = experiment.model().dimension();
    return experiment.baoab().isPresent()
        ? 0
        : count(dimension, MOST) * (BYTES_PER_DRAW + 24.0 * dimension);
  }

  private static int count(int dimension, int wanted) {
    return Math.max(FEWEST, Math.min(wanted, MOST_NUMBERS / (3 * dimension)));
  }

  /** Returns a schedule for about so many draws, from the last two thirds of a pass. */
  public static DrawSchedule of(Experiment experiment, long steps, int wanted) {
    return exactly(experiment, steps, count(experiment.model().dimension(), wanted));
  }

  /** The same for draws that keep no position, so that any number is affordable. */
  public static DrawSchedule exactly(Experiment experiment, long steps, int draws) {
    int walkers = Math.min(experiment.walkers(), Math.min(MOST_WALKERS, draws / 2));
    long after = steps / 3;
    return new DrawSchedule(
        walkers, after, Math.max(1, Math.round((double) (steps - after) * walkers / draws)));
  }

  /** Returns how many walkers of a batch give a draw at a step. */
  int giving(int first, int count, long step) {
    return step > after && (step - after) % every == 0 ? Math.min(count, walkers - first) : 0;
  }
}
