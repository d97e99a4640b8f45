package isst.settings;

/**
 * A study of how the weights converge, where each walker learns its own.
 *
 * @param groupSize how many walkers' weights are averaged into one replicate
 */
public record ConvergenceStudy(Reference reference, int groupSize) {
  /** The most replicates that a study may have. */
  public static final int MAX_REPLICATES = 20_000;

  /** What the weights are compared with. */
  public enum Reference {
    /** The exact weights. */
    EXACT,
    /** The weights of an independent replicate after twice as many steps. */
    DOUBLING
  }

  /**
   * The ten recorded steps in each decade, times 100. They include 1, 2 and 5, and their doubles.
   */
  private static final int[] MARKS = {100, 125, 160, 200, 250, 320, 400, 500, 640, 800};

  /** Returns the first step after the given one at which the walkers' weights are recorded. */
  public static long nextMark(long step) {
    for (long decade = 1; ; decade *= 10) {
      for (int hundredths : MARKS) {
        if (decade * hundredths / 100 > step) {
          return decade * hundredths / 100;
        }
      }
    }
  }

  /** Whether a study reports at a step: 1, 2 or 5 times a power of ten. */
  public static boolean reportsAt(long step) {
    return Long.toString(step).matches("[125]0*");
  }

  /**
   * Whether a replicate's weights are needed at a step. With doubling, odd replicates are the
   * references, and are read at twice the reported steps.
   */
  public boolean needs(int replicate, long step) {
    return (reference == Reference.DOUBLING && replicate % 2 == 1)
        ? step % 2 == 0 && reportsAt(step / 2)
        : reportsAt(step);
  }

  /** Returns the key of a replicate's row in a tally. */
  public static long key(long step, int replicate) {
    return step * MAX_REPLICATES + replicate;
  }
}
