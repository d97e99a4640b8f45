package isst.estimate;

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
  private final double driftLimit;

  /** Creates the comparison. */
  public ConvergenceDiagnostics(Estimates estimates) {
    this.estimates = estimates;
    index = estimates.index;
    groups = index.grouping().groups();
    halves =
        JackknifeParts.halves(index.grouping(), estimates.observations)
            .gather(estimates.sums.moments(), 0);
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
    ColumnMoments moments = estimates.momentsOf(target, column);
    if (moments.isConstant()) {
      return 1;
    }
    double[] weights = sum(target, SumIndex.WEIGHT, 0);
    double[] firsts = sum(target, SumIndex.firstMoment(column), moments.scale());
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
    double variance = moments.scaledVariance().value();
    return Math.min(HIGHEST_R_HAT, Math.sqrt(variance / Math.max(0, variance - between / total)));
  }

  /** Whether a column's mean differs between the halves by more than chance explains. */
  public boolean drifts(int target, int column) {
    ColumnMoments moments = estimates.momentsOf(target, column);
    if (moments.isConstant()) {
      return false;
    }
    double[] weights = sum(target, SumIndex.WEIGHT, 0);
    double[] firsts = sum(target, SumIndex.firstMoment(column), moments.scale());
    double[] sizes = halves.scaled(index.countPlace(), 0);
    Estimate change =
        new Jackknife(half(sizes, 1))
            .estimate(
                totals -> totals[3] / totals[2] - totals[1] / totals[0],
                half(weights, 0),
                half(firsts, 0),
                half(weights, 1),
                half(firsts, 1));
    double rounding =
        ColumnMoments.VALUE_ROUNDING
            * Math.scalb(Math.abs(moments.mean().value()), -moments.scale());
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
