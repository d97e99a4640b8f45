package isst.estimate;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * How fast one tail of a column's distribution falls, as the shape k of a Pareto distribution: the
 * distance from the median grows as p^−k with the tail's probability p. There is no variance from k
 * = 1/2, and no mean from k = 1.
 *
 * @param inner k over the nearer half of the tail
 * @param outer k over the farther half
 * @param reach the distance from the median to the tail's far end
 */
public record Tail(double inner, double outer, double reach) {
  /** The tail's far end has this many effective samples beyond it, and at most MAX_BEYOND. */
  private static final double SAMPLES_BEYOND = 10;

  private static final double MAX_BEYOND = 0.002;

  /** The factor by which the probability changes over half of the tail. */
  private static final double STEP = 5;

  /** Fewer effective samples than this do not reach far enough to show a tail. */
  private static final double MIN_SAMPLES = 2_000;

  /** An element's tail needs this many draws, of which a few lie beyond its far end. */
  private static final int MIN_DRAWS = 400;

  private static final double DRAWS_BEYOND = 3;

  /** Above this k no practical sample settles a mean, as in Pareto-smoothed importance sampling. */
  static final double HEAVY = 0.7;

  /** A gap between two states looks steep over one half of the tail, and flat over the other. */
  private static final double MAX_UNEVENNESS = 3;

  /** Returns a column's lower and upper tail, or none if there are no quantiles or few samples. */
  public static List<Tail> of(Estimates estimates, int target, int column) {
    double samples =
        Math.min(estimates.effectiveSamples(target, column), estimates.weightedSamples(target));
    if (estimates.index.observation().summaries().isEmpty() || !(samples >= MIN_SAMPLES)) {
      return List.of();
    }
    Posterior posterior = new Posterior(estimates);
    return at(
        Math.min(MAX_BEYOND, SAMPLES_BEYOND / samples),
        probabilities -> posterior.quantiles(target, column, probabilities));
  }

  /** Returns an element's tails. They come from a few draws of many samples, and so are rough. */
  public static List<Tail> of(ElementEstimates elements, int column) {
    double samples = elements.averages().effectiveSamples(elements.target(), column);
    return samples >= MIN_SAMPLES && elements.sampleSize() >= MIN_DRAWS
        ? at(
            Math.max(MAX_BEYOND, DRAWS_BEYOND / elements.sampleSize()),
            probabilities -> elements.quantiles(column, probabilities))
        : List.of();
  }

  /** Returns the tails whose far ends have the probability p beyond them. */
  private static List<Tail> at(double p, UnaryOperator<double[]> quantiles) {
    return Stream.of(
            new double[] {0.5, p * STEP * STEP, p * STEP, p},
            new double[] {0.5, 1 - p * STEP * STEP, 1 - p * STEP, 1 - p})
        .map(quantiles)
        .map(
            q ->
                new Tail(
                    shape(q[1] - q[0], q[2] - q[0]),
                    shape(q[2] - q[0], q[3] - q[0]),
                    Math.abs(q[3] - q[0])))
        .toList();
  }

  private static double shape(double near, double far) {
    return StrictMath.log(far / near) / StrictMath.log(STEP);
  }

  /** Pareto's k over the whole tail. */
  public double shape() {
    return (inner + outer) / 2;
  }

  /** Whether the tail thins out steadily, as a power does, with no gap and no bound. */
  public boolean isSteady() {
    return Math.max(inner, outer) < MAX_UNEVENNESS * Math.min(inner, outer) && shape() > HEAVY / 3;
  }

  /** Whether the mean does not exist, or might as well not. */
  public boolean isHeavy() {
    return isSteady() && shape() > HEAVY;
  }
}
