package isst.estimate;

import java.util.Arrays;

/**
 * Divides samples into groups of walkers and blocks of time.
 *
 * <p>Blocks double in length as a run goes on, so their number stays small, and they do not depend
 * on how long the run will be.
 */
public record Grouping(int walkers) {
  /** The most observations of one walker that are summed in floating point before an exact sum. */
  static final int LONGEST_CHUNK = 64;

  private static final int MOST_GROUPS = 32;

  /** With fewer independent parts than this, a standard error is itself too uncertain. */
  static final int FEWEST_PARTS = 16;

  private static final int PART_BITS = 5;

  /** The number of groups. */
  public int groups() {
    return Math.min(walkers, MOST_GROUPS);
  }

  /** Returns a walker's group. A group is a run of ids, so that a task touches few. */
  public int groupOf(int walker) {
    return (int) ((long) walker * groups() / walkers);
  }

  /** Whether there are so few walkers that blocks of time must serve as parts too. */
  boolean splitsTime() {
    return walkers < FEWEST_PARTS;
  }

  int mostBlocks() {
    return walkers == 1 ? 32 : walkers < 4 ? 16 : 8;
  }

  /** Returns log₂ of the length at which the blocks hold so many observations. */
  int log2BlockLength(long observations) {
    return 64 - Long.numberOfLeadingZeros(Math.max(0, observations - 1) / mostBlocks());
  }

  /** Returns how many blocks so many observations reach. */
  int blocks(long observations) {
    return (int) ((observations - 1) >> log2BlockLength(observations)) + 1;
  }

  /** Returns the length of the chunk that holds an observation. No chunk spans two blocks. */
  int chunkAt(long observation) {
    return (int) Math.min(LONGEST_CHUNK, 1L << log2BlockLength(observation + 1));
  }

  /** Returns how many of a walker's observations are in a chunk that is not yet full. */
  public int waitingAfter(long observations) {
    return (int) (observations % chunkAt(observations));
  }

  /** Returns the key of a row of sums. */
  static long key(long bin, int group, int block) {
    return (((bin << PART_BITS) | group) << PART_BITS) | block;
  }

  /** Returns the bins that a table has rows for, in rising order. */
  static long[] binsOf(SumTable table) {
    return Arrays.stream(table.keys()).map(Grouping::binOf).distinct().toArray();
  }

  private static long binOf(long key) {
    return key >> (2 * PART_BITS);
  }

  /** Returns the key that a row has after bins and blocks have doubled so many times. */
  static long coarsened(long key, int binDoublings, int blockDoublings) {
    int mask = (1 << PART_BITS) - 1;
    return key(
        binOf(key) >> Math.min(63, binDoublings),
        (int) (key >> PART_BITS) & mask,
        (int) ((key & mask) >> blockDoublings));
  }
}
