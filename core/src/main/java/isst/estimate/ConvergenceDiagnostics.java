package isst.estimate;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;

/** Compares walkers with each other, and the two halves of a run. */
public final class ConvergenceDiagnostics {
  /** How often a steady run may seem to drift, for each quantity that is tested. */
  private static final double FALSE_ALARMS = 1e-6;

  /** R-hat where no variance is seen within the walkers, so that its formula divides by zero. */
  private static final double HIGHEST_R_HAT = 1000;

  private final Estimates estimates;
  private final SumIndex index;
  private final int groups;
  private final JackknifeParts.Gathered halves;
  private final Angles angles;
  private final double driftLimit;

  /** Creates the comparison. */
  public ConvergenceDiagnostics(Estimates estimates) {
    this.estimates = estimates;
    index = estimates.index;
    groups = index.grouping().groups();
    JackknifeParts parts = JackknifeParts.halves(index.grouping(), estimates.observations);
    halves = parts.gather(estimates.sums.moments(), 0);
    angles = new Angles(index, estimates.sums, parts, estimates.samples());
    driftLimit =
        groups < 2
            ? Double.POSITIVE_INFINITY
            : new TDistribution(null, groups - 1)
                .inverseCumulativeProbability(1 - FALSE_ALARMS / 2);
  }

  /**
   * Returns split R-hat: the root of a column's whole variance over its variance within half a
   * walker. Each half counts by its weight at the target.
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
    return Math.min(HIGHEST_R_HAT, Math.sqrt(variance / Math.max(0, variance - between)));
  }

  /** Returns Σ wA in each half of each group. An angle has two such A: its cosine and its sine. */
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
    // A group's mean varies less than one walker's, by the number of walkers in it.
    double walkersPerGroup = (double) index.walkers() / groups;
    double between = 0;
    for (int part = 0; part < weights.length; part++) {
      if (weights[part] > 0) {
        double halfMean = halfFirsts[part % 2] / halfWeights[part % 2];
        double fromHalf = firsts[part] / weights[part] - halfMean;
        double fromAll = halfMean - mean;
        between += weights[part] * (walkersPerGroup * fromHalf * fromHalf + fromAll * fromAll);
      }
    }
    return between / total;
  }

  /** Whether a column's mean differs between the halves by more than chance explains. */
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

  private double[] half(double[] byPart, int half) {
    return IntStream.range(0, groups).mapToDouble(group -> byPart[2 * group + half]).toArray();
  }

  private double[] byHalf(double[] byPart) {
    return new double[] {Jackknife.sum(half(byPart, 0)), Jackknife.sum(half(byPart, 1))};
  }
}
