package isst.phase;

import isst.estimate.Estimates;
import java.util.stream.IntStream;

/** The mean and variance of each column at one β. */
public record Moments(double[] means, double[] variances) {
  /** Returns those at the coldest node, in a pass of the warm-up. */
  static Moments atColdest(Estimates estimates) {
    int target = estimates.index().reported(0);
    int columns = estimates.index().columns().size();
    return new Moments(
        IntStream.range(0, columns).mapToDouble(c -> estimates.mean(target, c).value()).toArray(),
        IntStream.range(0, columns)
            .mapToDouble(c -> estimates.variance(target, c).value())
            .toArray());
  }
}
