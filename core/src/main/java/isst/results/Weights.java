package isst.results;

import isst.engine.RunState;
import isst.estimate.Estimates;
import isst.estimate.ExactSums;
import isst.experiment.Experiment;
import isst.tempering.Ladder;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The weights at the end of a run: the shared ones, or the mean of the walkers' own.
 *
 * @param shares the part of the samples that belongs to each node
 */
record Weights(double[] logWeights, double[] shares) {
  static Weights of(RunState state, Estimates estimates) {
    Experiment experiment = state.experiment();
    Ladder ladder = estimates.index().ladder();
    if (!experiment.method().learning().isPerWalker()) {
      double[] logWeights = state.pass().tuning().logWeights();
      return new Weights(logWeights, ladder.shares(logWeights, estimates.logZAtNodes()));
    }
    ExactSums sums = state.tally().latest();
    double[] shares = new double[ladder.size()];
    Arrays.setAll(shares, node -> sums.value(shares.length + node) / experiment.walkers());
    return new Weights(logMeans(sums, 0, ladder.size(), experiment.walkers()), shares);
  }

  /** Returns the logarithm of the mean for each node, from sums that start at an offset. */
  static double[] logMeans(ExactSums sums, int offset, int nodes, int terms) {
    return IntStream.range(offset, offset + nodes)
        .mapToDouble(place -> sums.log(place) - StrictMath.log(terms))
        .toArray();
  }
}
