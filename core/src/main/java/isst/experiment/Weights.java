package isst.experiment;

import isst.density.Ladder;
import isst.estimate.Estimates;
import isst.estimate.ExactSums;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The weights at the end of a run: the shared ones, or the mean of the walkers' own.
 *
 * @param shares the fraction of the samples that belongs to each node
 */
public record Weights(double[] logWeights, double[] shares) {
  /** Returns the weights that production has reached. */
  public static Weights of(Progress progress) {
    Experiment experiment = progress.experiment();
    Estimates estimates = progress.estimates();
    Ladder ladder = estimates.index().ladder();
    if (!experiment.method().learning().isPerWalker()) {
      double[] logWeights = progress.tuning().logWeights();
      return new Weights(logWeights, ladder.shares(logWeights, estimates.logZAtNodes()));
    }
    ExactSums sums = progress.tally().latest();
    double[] shares = new double[ladder.size()];
    Arrays.setAll(shares, node -> sums.value(shares.length + node) / experiment.walkers());
    return new Weights(logMeans(sums, 0, ladder.size(), experiment.walkers()), shares);
  }

  /**
   * Returns the log mean for each node, from sums of {@code terms} terms that start at {@code
   * offset}.
   */
  public static double[] logMeans(ExactSums sums, int offset, int nodes, int terms) {
    return IntStream.range(offset, offset + nodes)
        .mapToDouble(place -> sums.log(place) - StrictMath.log(terms))
        .toArray();
  }
}
