package isst.estimate;

import java.util.Arrays;

/**
 * Divides samples into segments, the units that the jackknife leaves out. A segment is one group of
 * walkers over consecutive blocks of time.
 *
 * @param blocks the number of blocks of time that hold samples
 * @param perGroup the number of segments into which each group's blocks are divided
 */
record Segments(int groups, int blocks, int perGroup) {
  /** Returns the longest segments of which there are still enough for a jackknife. */
  static Segments independent(SampleGrouping grouping, long observations) {
    int groups = grouping.groups();
    int blocks = grouping.blocks(observations);
    return new Segments(
        groups, blocks, Math.min(blocks, (SampleGrouping.MIN_SEGMENTS + groups - 1) / groups));
  }

  /**
   * Returns two segments for each group of walkers: the first half of the run, and the second. Sums
   * are kept in blocks of time, so the cut falls at the nearest boundary between blocks.
   */
  static Segments halves(SampleGrouping grouping, long observations) {
    return new Segments(grouping.groups(), grouping.blocks(observations), 2);
  }

  /** Returns each segment's sums for a bin. Segment s of group g is at {@code g * perGroup + s}. */
  Gathered gather(SumTable table, long bin) {
    ExactSums[] rows = new ExactSums[groups * perGroup];
    for (int segment = 0; segment < rows.length; segment++) {
      rows[segment] = new ExactSums(table.width());
    }
    for (int group = 0; group < groups; group++) {
      for (int block = 0; block < blocks; block++) {
        ExactSums row = table.find(SampleGrouping.key(bin, group, block));
        if (row != null) {
          // The last block may be short, so the last segment is the first to get an extra block.
          rows[group * perGroup + ((block + 1) * perGroup - 1) / blocks].addAll(row);
        }
      }
    }
    return new Gathered(rows);
  }

  /** One row of sums for each segment. */
  record Gathered(ExactSums[] rows) {
    /**
     * Returns a binary exponent near that of the largest term in any segment's sum at {@code
     * place}.
     */
    long exponent(int place) {
      return Arrays.stream(rows).mapToLong(row -> row.exponent(place)).max().orElseThrow();
    }

    /** Returns each segment's sum at {@code place}, divided by 2^exponent. */
    double[] scaled(int place, long exponent) {
      double[] values = new double[rows.length];
      Arrays.setAll(values, segment -> rows[segment].scaled(place, exponent));
      return values;
    }
  }
}
