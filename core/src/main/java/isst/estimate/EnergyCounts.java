package isst.estimate;

import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * The histogram of sampled energies, which finds its own range. Here an energy is a coordinate on
 * an {@link EnergyAxis}.
 *
 * <p>The bin width is a power of two, and one edge is at zero. The width doubles whenever the
 * energies span too many bins, so the final bins depend only on the lowest and highest energy.
 */
final class EnergyCounts {
  /** A bin's row holds the number of samples, and then their sum of 1/S(V). */
  static final int COUNT = 0;

  static final int INVERSE_MIXTURE = 1;

  /**
   * A bin is at least about 2^RESOLUTION times the largest |energy| wide, so its index fits in a
   * key.
   */
  private static final int RESOLUTION = -44;

  private static final int MIN_LOG2_WIDTH = -200;

  private final int maxBins;
  private double lowest = Double.POSITIVE_INFINITY;
  private double highest = Double.NEGATIVE_INFINITY;
  private int log2Width = MIN_LOG2_WIDTH;
  private SumTable table = new SumTable(2);

  /** Whether any samples were counted in format 1, which stores no Σ 1/S for a fixed mixture. */
  private boolean fromFormat1;

  EnergyCounts(int maxBins) {
    this.maxBins = maxBins;
  }

  ExactSums row(double energy, int group, int block) {
    if (energy < lowest || energy > highest) {
      cover(energy, energy);
    }
    return table.row(SampleGrouping.key(binOf(energy, log2Width), group, block));
  }

  private void cover(double low, double high) {
    lowest = Math.min(lowest, low);
    highest = Math.max(highest, high);
    int needed = Math.max(log2Width, Math.getExponent(Math.max(-lowest, highest)) + RESOLUTION);
    while (binOf(highest, needed) - binOf(lowest, needed) >= maxBins) {
      needed++;
    }
    if (needed > log2Width) {
      coarsen(needed - log2Width, 0);
    }
  }

  void coarsen(int binDoublings, int blockDoublings) {
    table = table.regrouped(key -> SampleGrouping.coarsened(key, binDoublings, blockDoublings));
    log2Width += binDoublings;
  }

  void addAll(EnergyCounts other, int blockDoublings) {
    fromFormat1 |= other.fromFormat1;
    if (other.lowest <= other.highest) {
      cover(other.lowest, other.highest);
      int binDoublings = log2Width - other.log2Width;
      table.addAll(other.table, key -> SampleGrouping.coarsened(key, binDoublings, blockDoublings));
    }
  }

  private static long binOf(double energy, int log2Width) {
    return (long) Math.floor(energy * Double.longBitsToDouble((1023L - log2Width) << 52));
  }

  /**
   * Whether counts read from storage are self-consistent, and have {@code bins} as their bin limit.
   */
  boolean fits(int bins) {
    if (maxBins != bins || table.width() != 2) {
      return false;
    }
    EnergyCounts fresh = new EnergyCounts(bins);
    if (lowest <= highest && Double.isFinite(highest - lowest)) {
      fresh.cover(lowest, highest);
    }
    return fresh.lowest == lowest
        && fresh.highest == highest
        && fresh.log2Width == log2Width
        && Arrays.stream(SampleGrouping.binsOf(table))
            .allMatch(bin -> bin >= binOf(lowest, log2Width) && bin <= binOf(highest, log2Width));
  }

  double binWidth() {
    return Math.scalb(1.0, log2Width);
  }

  boolean fromFormat1() {
    return fromFormat1;
  }

  SumTable table() {
    return table;
  }

  void write(DataOutput out) throws IOException {
    out.writeInt(maxBins);
    out.writeDouble(lowest);
    out.writeDouble(highest);
    out.writeInt(log2Width);
    table.write(out);
    out.writeBoolean(fromFormat1);
  }

  static EnergyCounts read(ByteBuffer in, int format) {
    EnergyCounts counts = new EnergyCounts(in.getInt());
    counts.lowest = in.getDouble();
    counts.highest = in.getDouble();
    counts.log2Width = in.getInt();
    counts.table = SumTable.read(in, format);
    counts.fromFormat1 = format == 1 || in.get() != 0;
    return counts;
  }
}
