package isst.estimate;

import java.util.Arrays;

/**
 * Gathers rows of sums into parts: each group of walkers, cut into so many pieces in time.
 *
 * @param blocks the number of blocks of time that hold samples
 */
record JackknifeParts(int groups, int blocks, int pieces) {
  /** Returns parts that are as long as they can be, while there are enough for a jackknife. */
  static JackknifeParts independent(Grouping grouping, long observations) {
    int groups = grouping.groups();
    int blocks = grouping.blocks(observations);
    return new JackknifeParts(
        groups, blocks, Math.min(blocks, (Grouping.FEWEST_PARTS + groups - 1) / groups));
  }

  /** Returns the first and second half of each group's time, as nearly as the blocks allow. */
  static JackknifeParts halves(Grouping grouping, long observations) {
    return new JackknifeParts(grouping.groups(), grouping.blocks(observations), 2);
  }

  /** Returns each part's row for a bin. Piece p of group g is at {@code g * pieces + p}. */
  Gathered gather(SumTable table, long bin) {
    ExactSums[] rows = new ExactSums[groups * pieces];
    for (int part = 0; part < rows.length; part++) {
      rows[part] = new ExactSums(table.width());
    }
    for (int group = 0; group < groups; group++) {
      for (int block = 0; block < blocks; block++) {
        ExactSums row = table.find(Grouping.key(bin, group, block));
        if (row != null) {
          // The last block may be short, so the last piece is the one that gets a block to spare.
          rows[group * pieces + ((block + 1) * pieces - 1) / blocks].addAll(row);
        }
      }
    }
    return new Gathered(rows);
  }

  /** One row of sums for each part. */
  record Gathered(ExactSums[] rows) {
    /** Returns an exponent by which the largest of the parts' sums can be scaled into range. */
    long exponent(int place) {
      return Arrays.stream(rows).mapToLong(row -> row.exponent(place)).max().orElseThrow();
    }

    /** Returns each part's sum, divided by 2^exponent. */
    double[] scaled(int place, long exponent) {
      double[] values = new double[rows.length];
      Arrays.setAll(values, part -> rows[part].scaled(place, exponent));
      return values;
    }
  }
}
