package isst.estimate;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** A histogram to make, in one dimension or two. The last axis varies fastest among its bins. */
public record Histogram(String name, List<Axis> axes) {
  /** The most bins that a histogram may have, over all its axes. */
  public static final int MAX_BINS = 1_000_000;

  /**
   * Equal bins over a range, both ends included.
   *
   * @param column the binned quantity, as an index into {@link SumIndex#columns}
   * @param period a full turn, if the quantity is an angle
   */
  public record Axis(int column, double low, double high, int bins, OptionalDouble period) {
    /** Creates an axis that is not periodic. */
    public Axis(int column, double low, double high, int bins) {
      this(column, low, high, bins, OptionalDouble.empty());
    }

    /**
     * Returns the bin of a value, or −1 if there is none. An angle is first wrapped into the range.
     */
    int binOf(double value) {
      int bin = binInRange(value);
      if (bin >= 0 || period.isEmpty()) {
        return bin;
      }
      double turn = period.getAsDouble();
      return binInRange(value + turn * Math.ceil((low - value) / turn));
    }

    private int binInRange(double value) {
      return value >= low && value <= high
          ? Math.min(bins - 1, (int) ((value - low) * bins / (high - low)))
          : -1;
    }

    /** Returns the middle of a bin. */
    public double centre(int bin) {
      return (low * (2 * (bins - bin) - 1) + high * (2 * bin + 1)) / (2 * bins);
    }
  }

  /** The number of bins. */
  public int bins() {
    return axes.stream().mapToInt(Axis::bins).reduce(1, Math::multiplyExact);
  }

  /** Returns this histogram with every bin divided into {@code cuts} bins along each axis. */
  Histogram cut(int cuts) {
    return new Histogram(
        name,
        axes.stream()
            .map(axis -> new Axis(axis.column, axis.low, axis.high, axis.bins * cuts, axis.period))
            .toList());
  }

  /** Returns a bin's index along each axis. */
  int[] indices(int bin) {
    int[] indices = new int[axes.size()];
    int rest = bin;
    for (int k = indices.length - 1; k >= 0; k--) {
      indices[k] = rest % axes.get(k).bins;
      rest /= axes.get(k).bins;
    }
    return indices;
  }

  /** The length or area of a bin. */
  double binSize() {
    return axes.stream()
        .mapToDouble(axis -> (axis.high - axis.low) / axis.bins)
        .reduce(1, (a, b) -> a * b);
  }

  /** Returns the middle of a bin on each axis. */
  public double[] centres(int bin) {
    int[] indices = indices(bin);
    return IntStream.range(0, indices.length)
        .mapToDouble(k -> axes.get(k).centre(indices[k]))
        .toArray();
  }
}
