package isst.ensemble;

/**
 * The steps at which a pass keeps whole samples or positions, and the walkers that give them. It
 * depends on the experiment alone, so the same ones are kept on any number of cores.
 *
 * @param walkers how many walkers give any, counting from the first
 * @param after the steps that are passed over at the start
 */
public record DrawSchedule(int walkers, long after, long every) {
  public static final DrawSchedule NEVER = new DrawSchedule(0, 0, Long.MAX_VALUE);

  private static final int MOST_WALKERS = 256;

  /** Returns a schedule for about so many draws, from the last two thirds of a pass. */
  public static DrawSchedule of(int draws, int walkersInRun, long steps) {
    int walkers = Math.min(walkersInRun, Math.min(MOST_WALKERS, draws / 2));
    long after = steps / 3;
    return new DrawSchedule(
        walkers, after, Math.max(1, Math.round((double) (steps - after) * walkers / draws)));
  }

  /** Returns the first step after the given one at which draws are kept. */
  public long nextAfter(long step) {
    return after + (Math.max(0, step - after) / every + 1) * every;
  }

  /** Returns how many lanes of a batch give a draw at such a step, counting from lane 0. */
  public int lanesIn(WalkerLanes lanes) {
    return Math.min(lanes.batch.walkers, walkers - lanes.first());
  }
}
