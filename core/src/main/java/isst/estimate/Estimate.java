package isst.estimate;

import java.util.stream.DoubleStream;

/**
 * A number with its uncertainty.
 *
 * @param value the estimate
 * @param error one standard error
 */
public record Estimate(double value, double error) {
  /** Estimates Σ above / Σ below, from their sums in independent parts of equal length. */
  public static Estimate ofRatio(double[] above, double[] below) {
    double[] sizes = DoubleStream.generate(() -> 1).limit(above.length).toArray();
    return new Jackknife(sizes).ratio(above, below, 1);
  }
}
