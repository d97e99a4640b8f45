package isst.ensemble;

/**
 * The steps at which a pass keeps whole samples or positions, and the walkers that supply them. The
 * schedule depends only on the experiment, so the same draws are kept on any number of cores.
 *
 * @param walkers only walkers with ids below this supply draws
 * @param after the number of steps skipped at the start
 * @param every the steps between draws
 */
public record DrawSchedule(int walkers, long after, long every) {
  public static final DrawSchedule NEVER = new DrawSchedule(0, 0, Long.MAX_VALUE);

  private static final int MAX_WALKERS = 256;

  /** Returns a schedule for about {@code draws} draws, from the last two thirds of a pass. */
  public static DrawSchedule of(int draws, int walkersInRun, long steps) {
    int walkers = Math.min(walkersInRun, Math.min(MAX_WALKERS, draws / 2));
    long after = steps / 3;
    return new DrawSchedule(
        walkers, after, Math.max(1, Math.round((double) (steps - after) * walkers / draws)));
  }

  /** Returns the first step after the given one at which draws are kept. */
  public long nextAfter(long step) {
    return after + (Math.max(0, step - after) / every + 1) * every;
  }

  /** Returns how many lanes of a batch, counting from lane 0, supply a draw at a scheduled step. */
  public int lanesIn(WalkerLanes lanes) {
    return Math.min(lanes.batch.walkers, walkers - lanes.first());
  }
}
