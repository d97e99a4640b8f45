package isst.estimate;

import isst.input.Binary;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * A weighted histogram that chooses its own bins, from which quantiles are read. Sketches merge in
 * any order to the same bits.
 *
 * <p>Two values share a bin if their leading bits agree, and the leading bits of their distances
 * from a centre agree too. So bins widen in proportion to the distance from zero and from the
 * centre, as in Masson, Rim and Lee's DDSketch. This suits heavy tails, scale parameters and narrow
 * peaks. When the bins run out, one bit fewer is compared. Each bin records its lowest and highest
 * value, so the quantiles of a quantity with few distinct values are exact.
 */
final class QuantileSketch implements Binary.Writable {
  /** An upper bound on a bin's size in memory, which exceeds its stored size. */
  static final int BYTES_PER_BIN = 64;

  private static final int MIN_DROPPED_BITS = 32;

  private final int maxBins;
  private final double centre;
  private int droppedBits = MIN_DROPPED_BITS;
  private int size;

  /** The lowest and then the highest value of each bin. The bins are in no order. */
  private final double[] bounds;

  private final ExactSums weights;

  /** An open-addressing hash table. A slot holds a bin's index plus one, or zero if it is empty. */
  private final short[] slots;

  /** Creates an empty sketch. {@code maxBins} must be a power of two. */
  QuantileSketch(int maxBins, double centre) {
    this.maxBins = maxBins;
    this.centre = centre;
    bounds = new double[2 * maxBins];
    weights = new ExactSums(maxBins);
    slots = new short[4 * maxBins];
  }

  QuantileSketch emptyCopy() {
    return new QuantileSketch(maxBins, centre);
  }

  int maxBins() {
    return maxBins;
  }

  /** Adds a value whose weight is {@code weight} · 2^exponent. */
  void add(double value, double weight, long exponent) {
    // Adding zero makes −0 into 0.
    int bin = binFor(value + 0.0, value + 0.0);
    weights.add(bin, weight, exponent);
  }

  void addAll(QuantileSketch other) {
    if (other.droppedBits > droppedBits) {
      coarsen(other.droppedBits);
    }
    addBins(other.bounds, other.weights, other.size);
  }

  private void addBins(double[] theirBounds, ExactSums theirWeights, int count) {
    for (int theirs = 0; theirs < count; theirs++) {
      int bin = binFor(theirBounds[2 * theirs], theirBounds[2 * theirs + 1]);
      weights.add(bin, theirWeights, theirs);
    }
  }

  /**
   * Returns the bin of {@code low} and {@code high}, which must share one, and widens its bounds to
   * cover them.
   */
  private int binFor(double low, double high) {
    int slot = slotOf(low);
    while (slots[slot] == 0 && size == maxBins) {
      coarsen(droppedBits + 1);
      slot = slotOf(low);
    }
    if (slots[slot] == 0) {
      bounds[2 * size] = low;
      bounds[2 * size + 1] = high;
      slots[slot] = (short) ++size;
    }
    int bin = slots[slot] - 1;
    widen(bin, low, high);
    return bin;
  }

  private void widen(int bin, double low, double high) {
    if (!(low >= bounds[2 * bin] && high <= bounds[2 * bin + 1])) {
      bounds[2 * bin] = Math.min(bounds[2 * bin], low);
      bounds[2 * bin + 1] = Math.max(bounds[2 * bin + 1], high);
    }
  }

  /** A new sketch does this a dozen times, so only the bins that merge are moved. */
  private void coarsen(int newDroppedBits) {
    droppedBits = newDroppedBits;
    Arrays.fill(slots, (short) 0);
    int bin = 0;
    while (bin < size) {
      int slot = slotOf(bounds[2 * bin]);
      if (slots[slot] == 0) {
        slots[slot] = (short) ++bin;
      } else {
        mergeInto(slots[slot] - 1, bin);
      }
    }
  }

  /** Adds a bin to another, and gives its place to the last bin. */
  private void mergeInto(int survivor, int bin) {
    widen(survivor, bounds[2 * bin], bounds[2 * bin + 1]);
    weights.add(survivor, weights, bin);
    size--;
    System.arraycopy(bounds, 2 * size, bounds, 2 * bin, 2);
    weights.move(size, bin);
  }

  private int slotOf(double value) {
    long key = keyOf(value);
    int mask = slots.length - 1;
    int slot = (int) ((key * 0x9e3779b97f4a7c15L) >>> Long.numberOfLeadingZeros(mask));
    while (slots[slot] != 0 && keyOf(bounds[2 * (slots[slot] - 1)]) != key) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  /**
   * Returns the key of a value's bin. Neither term ever decreases with the value, so the sum
   * changes whenever either term does.
   */
  private long keyOf(double value) {
    return (ordered(value) >> droppedBits) + (ordered(value - centre) >> droppedBits);
  }

  /** Returns a double's bits as an integer that rises with it. NaN comes last. */
  private static long ordered(double value) {
    long bits = Double.doubleToLongBits(value);
    return bits ^ ((bits >> 63) >>> 1);
  }

  /** Returns quantiles, by linear interpolation within a bin. All are NaN if any sample was NaN. */
  double[] quantiles(double[] probabilities) {
    int[] bins = risingBins();
    double[] below = weightsBelow(bins);
    boolean undefined = Double.isNaN(bounds[2 * bins[size - 1]]);
    return Arrays.stream(probabilities)
        .map(
            probability -> undefined ? Double.NaN : valueAt(probability * below[size], bins, below))
        .toArray();
  }

  /** Returns the fraction of the weight that lies below a value. */
  double probabilityBelow(double value) {
    int[] bins = risingBins();
    double[] below = weightsBelow(bins);
    for (int i = 0; i < size; i++) {
      double low = bounds[2 * bins[i]];
      double high = bounds[2 * bins[i] + 1];
      if (value < high) {
        double fraction = value > low ? (value - low) / (high - low) : 0;
        return (below[i] + fraction * (below[i + 1] - below[i])) / below[size];
      }
    }
    return 1;
  }

  private double[] weightsBelow(int[] bins) {
    long exponent = Arrays.stream(bins).mapToLong(weights::exponent).max().orElseThrow();
    double[] below = new double[size + 1];
    for (int i = 0; i < size; i++) {
      below[i + 1] = below[i] + weights.scaled(bins[i], exponent);
    }
    return below;
  }

  private double valueAt(double weight, int[] bins, double[] below) {
    int i = 0;
    while (i < size - 1 && below[i + 1] < weight) {
      i++;
    }
    double low = bounds[2 * bins[i]];
    double high = bounds[2 * bins[i] + 1];
    double fraction = (weight - below[i]) / (below[i + 1] - below[i]);
    return low == high ? low : low + fraction * (high - low);
  }

  private int[] risingBins() {
    // A key has at most 33 bits, so the bin's index fits in the low 16 bits of the same long.
    long[] keyed = new long[size];
    Arrays.setAll(keyed, bin -> keyOf(bounds[2 * bin]) << Short.SIZE | bin);
    Arrays.sort(keyed);
    int[] bins = new int[size];
    Arrays.setAll(bins, i -> (short) keyed[i]);
    return bins;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    int[] bins = risingBins();
    double[] risingBounds = new double[2 * size];
    ExactSums risingWeights = new ExactSums(size);
    for (int i = 0; i < size; i++) {
      System.arraycopy(bounds, 2 * bins[i], risingBounds, 2 * i, 2);
      risingWeights.add(i, weights, bins[i]);
    }
    out.writeInt(maxBins);
    out.writeDouble(centre);
    out.writeInt(droppedBits);
    Binary.writeDoubles(out, risingBounds);
    risingWeights.write(out);
  }

  static QuantileSketch read(ByteBuffer in) {
    int maxBins = in.getInt();
    Binary.require(maxBins == Marginals.COLDEST_BINS || maxBins == Marginals.WARMER_BINS);
    QuantileSketch sketch = new QuantileSketch(maxBins, in.getDouble());
    sketch.droppedBits = Binary.count(in.getInt(), Long.SIZE - 1);
    double[] bounds = Binary.readDoubles(in);
    int size = Binary.count(bounds.length / 2, maxBins);
    Binary.require(
        size > 0 && sketch.droppedBits >= MIN_DROPPED_BITS && Double.isFinite(sketch.centre));
    ExactSums weights = new ExactSums(size);
    weights.read(in);
    sketch.addBins(bounds, weights, size);
    return sketch;
  }
}
