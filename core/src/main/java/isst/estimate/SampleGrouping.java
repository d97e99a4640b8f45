package isst.estimate;

import java.util.Arrays;

/**
 * Divides samples into groups of walkers and blocks of time, and builds the keys of their sums.
 *
 * <p>Blocks double in length as a run goes on, so their number stays small, and they do not depend
 * on how long the run will be.
 */
public record SampleGrouping(int walkers) {
  /** The most observations of one walker that are summed in floating point before an exact sum. */
  static final int MAX_CHUNK = 64;

  private static final int MAX_GROUPS = 32;

  /** The jackknife needs this many independent segments, or its standard error is too noisy. */
  public static final int MIN_SEGMENTS = 16;

  private static final int FIELD_BITS = 5;

  /** The number of groups. */
  public int groups() {
    return Math.min(walkers, MAX_GROUPS);
  }

  /** Returns a walker's group. A group has consecutive ids, so that a task touches few groups. */
  public int groupOf(int walker) {
    return (int) ((long) walker * groups() / walkers);
  }

  /**
   * Whether there are so few walkers that trajectories must be cut in time to give enough segments.
   */
  boolean splitsTime() {
    return walkers < MIN_SEGMENTS;
  }

  int maxBlocks() {
    return walkers == 1 ? 32 : walkers < 4 ? 16 : 8;
  }

  /**
   * Returns log₂ of the shortest block length at which the observations fit in {@link #maxBlocks}.
   */
  int log2BlockLength(long observations) {
    return 64 - Long.numberOfLeadingZeros(Math.max(0, observations - 1) / maxBlocks());
  }

  /** Returns the number of blocks that hold samples after {@code observations} observations. */
  int blocks(long observations) {
    return (int) ((observations - 1) >> log2BlockLength(observations)) + 1;
  }

  /** Returns the length of the chunk that holds an observation. No chunk spans two blocks. */
  int chunkAt(long observation) {
    return (int) Math.min(MAX_CHUNK, 1L << log2BlockLength(observation + 1));
  }

  /** Returns how many of a walker's observations are in a chunk that is not yet full. */
  public int waitingAfter(long observations) {
    return (int) (observations % chunkAt(observations));
  }

  /** Returns the key of a row of sums. */
  static long key(long bin, int group, int block) {
    return (((bin << FIELD_BITS) | group) << FIELD_BITS) | block;
  }

  /** Returns the bins that a table has rows for, in rising order. */
  static long[] binsOf(SumTable table) {
    return Arrays.stream(table.keys()).map(SampleGrouping::binOf).distinct().toArray();
  }

  private static long binOf(long key) {
    return key >> (2 * FIELD_BITS);
  }

  /** Returns a row's key after the bin width and the block length have doubled the given times. */
  static long coarsened(long key, int binDoublings, int blockDoublings) {
    int mask = (1 << FIELD_BITS) - 1;
    return key(
        binOf(key) >> Math.min(63, binDoublings),
        (int) (key >> FIELD_BITS) & mask,
        (int) ((key & mask) >> blockDoublings));
  }
}
