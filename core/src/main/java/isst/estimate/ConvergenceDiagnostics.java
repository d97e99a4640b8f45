package isst.estimate;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;

/** Compares walkers with each other, and the two halves of a run. */
public final class ConvergenceDiagnostics {
  /** The probability that a stationary run is reported as drifting, for each quantity tested. */
  private static final double FALSE_ALARM_RATE = 1e-6;

  /** Beyond this many columns, they share the false alarms that this many would have. */
  private static final double MANY_COLUMNS = 100;

  /** The cap on R-hat, whose formula divides by zero if there is no variance within walkers. */
  public static final double R_HAT_CAP = 1000;

  private final Estimates estimates;
  private final SumIndex index;
  private final int groups;
  private final Segments.Gathered halves;
  private final AngleSums angles;
  private final double driftLimit;

  /**
   * Splits the sums behind the estimates into the first and second half of each group's samples.
   */
  public ConvergenceDiagnostics(Estimates estimates) {
    this.estimates = estimates;
    index = estimates.index;
    groups = index.grouping().groups();
    Segments segments = Segments.halves(index.grouping(), estimates.observations);
    halves = segments.gather(estimates.sums.moments(), 0);
    angles = new AngleSums(index, estimates.sums, segments, estimates.samples());
    double rate = FALSE_ALARM_RATE * Math.min(1, MANY_COLUMNS / index.columns().size());
    driftLimit =
        groups < 2
            ? Double.POSITIVE_INFINITY
            : new TDistribution(null, groups - 1).inverseCumulativeProbability(1 - rate / 2);
  }

  /**
   * Returns split R-hat: the square root of a column's total variance divided by its variance
   * within half of a walker's trajectory. Each half counts in proportion to its weight at the
   * target.
   */
  public double splitRHat(int target, int column) {
    if (estimates.isConstant(target, column)) {
      return 1;
    }
    double[] weights = sum(target, SumIndex.WEIGHT, 0);
    double between = 0;
    for (double[] firsts : components(target, column)) {
      between += varianceBetween(weights, firsts);
    }
    double variance =
        estimates
            .onCircle(target, column)
            .map(CircularMoments::scatter)
            .orElseGet(() -> estimates.momentsOf(target, column).scaledVariance().value());
    return Math.min(R_HAT_CAP, Math.sqrt(variance / Math.max(0, variance - between)));
  }

  /**
   * Returns a column's weighted sum in each half of each group. For an angle there are two arrays,
   * one for the cosine and one for the sine.
   */
  private List<double[]> components(int target, int column) {
    int scale = estimates.momentsOf(target, column).scale();
    return angles
        .components(target, column, estimates.exponent(target))
        .orElseGet(() -> List.of(sum(target, SumIndex.firstMoment(column), scale)));
  }

  private double varianceBetween(double[] weights, double[] firsts) {
    double[] halfWeights = byHalf(weights);
    double[] halfFirsts = byHalf(firsts);
    double total = Jackknife.sum(weights);
    double mean = Jackknife.sum(firsts) / total;
    // The variance of a group's mean is that of one walker's mean divided by the group's size.
    double walkersPerGroup = (double) index.walkers() / groups;
    double between = 0;
    for (int segment = 0; segment < weights.length; segment++) {
      if (weights[segment] > 0) {
        double halfMean = halfFirsts[segment % 2] / halfWeights[segment % 2];
        double fromHalf = firsts[segment] / weights[segment] - halfMean;
        double fromAll = halfMean - mean;
        between += weights[segment] * (walkersPerGroup * fromHalf * fromHalf + fromAll * fromAll);
      }
    }
    return between / total;
  }

  /** Whether a column's mean differs significantly between the two halves of the run. */
  public boolean drifts(int target, int column) {
    if (estimates.isConstant(target, column)) {
      return false;
    }
    ColumnMoments moments = estimates.momentsOf(target, column);
    double size =
        estimates.onCircle(target, column).isPresent()
            ? 1
            : Math.scalb(Math.abs(moments.mean().value()), -moments.scale());
    double[] weights = sum(target, SumIndex.WEIGHT, 0);
    return components(target, column).stream()
        .anyMatch(firsts -> drifts(weights, firsts, ColumnMoments.VALUE_ROUNDING * size));
  }

  private boolean drifts(double[] weights, double[] firsts, double rounding) {
    double[] sizes = halves.scaled(index.countPlace(), 0);
    Estimate change =
        new Jackknife(half(sizes, 1))
            .estimate(
                totals -> totals[3] / totals[2] - totals[1] / totals[0],
                half(weights, 0),
                half(firsts, 0),
                half(weights, 1),
                half(firsts, 1));
    return Math.abs(change.value()) > driftLimit * change.error() + rounding;
  }

  private double[] sum(int target, int place, int scale) {
    return halves.scaled(index.offset(target) + place, estimates.exponent(target) + scale);
  }

  private double[] half(double[] bySegment, int half) {
    return IntStream.range(0, groups).mapToDouble(group -> bySegment[2 * group + half]).toArray();
  }

  private double[] byHalf(double[] bySegment) {
    return new double[] {Jackknife.sum(half(bySegment, 0)), Jackknife.sum(half(bySegment, 1))};
  }
}
