package isst.spark.output;

import java.util.Map;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** One quantity's estimates, over all the groups that have a finite one. */
public final class Spread {
  private static final int MOST_BINS = 40;

  /** The percentage of the groups that the histogram leaves out at each end. */
  private static final double TAIL = 0.25;

  private final String name;
  private final DescriptiveStatistics values = new DescriptiveStatistics();
  private final DescriptiveStatistics errors = new DescriptiveStatistics();

  Spread(String name) {
    this.name = name;
  }

  void add(double value, double error) {
    if (Double.isFinite(value)) {
      values.addValue(value);
      errors.addValue(Double.isNaN(error) ? Double.POSITIVE_INFINITY : error);
    }
  }

  boolean hasValues() {
    return values.getN() > 0;
  }

  public String name() {
    return name;
  }

  /** Returns the value below which so many per cent of the groups lie. */
  public double percentile(double percent) {
    return values.getPercentile(percent);
  }

  public double medianError() {
    return errors.getPercentile(50);
  }

  /** Returns the quantiles and a histogram, for the manifest. */
  Map<Object, Object> describe() {
    double low = percentile(TAIL);
    double high = percentile(100 - TAIL);
    int[] counts = new int[(int) Math.min(MOST_BINS, Math.ceil(Math.sqrt((double) values.getN())))];
    for (double value : values.getValues()) {
      if (value >= low && value <= high) {
        counts[Math.min(counts.length - 1, (int) (counts.length * (value - low) / (high - low)))]++;
      }
    }
    Map<Object, Object> spread = ManifestText.ordered("name", name, "median_error", medianError());
    spread.putAll(
        ManifestText.ordered("q05", percentile(5), "q50", percentile(50), "q95", percentile(95)));
    spread.putAll(ManifestText.ordered("low", low, "high", high, "counts", counts));
    return spread;
  }
}
