package isst.estimate;

import java.util.Arrays;
import java.util.OptionalDouble;

/** One quantity's values in the draws, in rising order, for its quantiles and its tail. */
public final class SortedDraws {
  /**
   * A heavy tail ends at least this many times as far from the median as it starts. Without this
   * test, some of many thousand light tails would seem heavy by chance.
   */
  private static final double MIN_REACH = 20;

  private final double[] sorted;

  /** Sorts a copy of the values. */
  public SortedDraws(double[] values) {
    sorted = values.clone();
    Arrays.sort(sorted);
  }

  /**
   * Returns the least value with that probability at or below it, so whole numbers stay whole. It
   * is NaN if there are no values, or if any is NaN.
   */
  public double quantile(double probability) {
    return sorted.length == 0 || Double.isNaN(sorted[sorted.length - 1])
        ? Double.NaN
        : sorted[Math.max(0, (int) Math.ceil(probability * sorted.length) - 1)];
  }

  /**
   * Returns Pareto's k, if it is too large for the mean to settle. It is Hill's estimate, from the
   * 2√n values that are farthest from the median.
   */
  public OptionalDouble heavyTail() {
    int count = Math.min((sorted.length - 1) / 2, (int) (2 * Math.sqrt(sorted.length)));
    double[] farthest = farthestFromMedian(count + 1);
    double start = farthest[count];
    if (!(start > 0 && farthest[0] > MIN_REACH * start)) {
      return OptionalDouble.empty();
    }
    double shape = 0;
    for (int i = 0; i < count; i++) {
      shape += StrictMath.log(farthest[i] / start) / count;
    }
    return shape > Tail.HEAVY ? OptionalDouble.of(shape) : OptionalDouble.empty();
  }

  /** Returns the number of values that differ from the median. */
  public long offMedian() {
    double median = quantile(0.5);
    return Arrays.stream(sorted).filter(value -> value != median).count();
  }

  /** Returns the largest distances from the median, in falling order. */
  private double[] farthestFromMedian(int count) {
    double median = quantile(0.5);
    double[] distances = new double[count];
    int low = 0;
    int high = sorted.length - 1;
    for (int i = 0; i < count; i++) {
      boolean below = median - sorted[low] > sorted[high] - median;
      distances[i] = Math.abs(sorted[below ? low++ : high--] - median);
    }
    return distances;
  }
}
