package isst.estimate;

import java.util.stream.IntStream;

/** Canonical averages at each target of a {@link SumIndex}, with their standard errors. */
public final class Estimates {
  final SumIndex index;
  final Sums sums;
  final long observations;
  final JackknifeParts parts;
  final Jackknife jackknife;

  private final double[] centre;
  private final JackknifeParts.Gathered moments;

  /**
   * Creates the estimates from all of a pass's sums so far.
   *
   * @param observations how many each walker has made; at least one
   */
  public Estimates(SumIndex index, double[] centre, Sums sums, long observations) {
    this.index = index;
    this.centre = centre;
    this.sums = sums;
    this.observations = observations;
    parts = JackknifeParts.independent(index.grouping(), observations);
    moments = parts.gather(sums.moments(), 0);
    jackknife = new Jackknife(moments.scaled(index.countPlace(), 0));
  }

  /** The index of the sums. */
  public SumIndex index() {
    return index;
  }

  /** The number of samples, over all walkers. */
  public long samples() {
    return observations * index.walkers();
  }

  /** Returns log Z, relative to the hot end of the range. */
  public Estimate logZ(int target) {
    int hotEnd = index.hotEnd();
    double shift = ExactSums.logOf(exponent(target) - exponent(hotEnd));
    Estimate scaled =
        jackknife.estimate(
            totals -> StrictMath.log(totals[0] / totals[1]), weights(target), weights(hotEnd));
    return new Estimate(scaled.value() + shift, scaled.error());
  }

  /** Returns log z at each node, up to one constant. */
  public double[] logZAtNodes() {
    return IntStream.range(0, index.ladder().size())
        .mapToDouble(
            node -> StrictMath.log(Jackknife.sum(weights(node))) + ExactSums.logOf(exponent(node)))
        .toArray();
  }

  /** Returns the mean of a column. At a node, only the energy has one. */
  public Estimate mean(int target, int column) {
    Estimate centred =
        jackknife.ratio(sum(target, SumIndex.firstMoment(column)), weights(target), 1);
    return new Estimate(centre[column] + centred.value(), centred.error());
  }

  /** Returns the variance of a column. */
  public Estimate variance(int target, int column) {
    int place = SumIndex.firstMoment(column);
    return jackknife.estimate(
        Estimates::varianceOf, weights(target), sum(target, place), sum(target, place + 1));
  }

  /** Returns the variance from Σ w, Σ wA and Σ wA². */
  private static double varianceOf(double[] totals) {
    double mean = totals[1] / totals[0];
    return Math.max(0, totals[2] / totals[0] - mean * mean);
  }

  /** Returns β² var V. */
  public Estimate heatCapacity(int target) {
    Estimate variance = variance(target, 0);
    double factor = index.beta(target) * index.beta(target);
    return new Estimate(factor * variance.value(), factor * variance.error());
  }

  /**
   * Returns how many independent canonical samples would give a column's mean the same error. This
   * allows for both the weights and autocorrelation.
   */
  public double effectiveSamples(int target, int column) {
    double error = mean(target, column).error();
    double most = weightedSamples(target);
    return error == 0
        ? most
        : Math.min((double) samples(), variance(target, column).value() / error / error);
  }

  /** Returns Kish's sample size, (Σ w)² / Σ w², which allows for the weights alone. */
  public double weightedSamples(int target) {
    double total = Jackknife.sum(weights(target));
    int place = index.offset(target) + SumIndex.WEIGHT_SQUARED;
    return total == 0
        ? 0
        : total * total / Jackknife.sum(moments.scaled(place, 2 * exponent(target)));
  }

  /** Returns the power of two by which a target's sums are scaled here. */
  long exponent(int target) {
    return moments.exponent(index.offset(target) + SumIndex.WEIGHT);
  }

  /** Returns each part's Σ w, scaled. */
  double[] weights(int target) {
    return sum(target, SumIndex.WEIGHT);
  }

  private double[] sum(int target, int place) {
    return moments.scaled(index.offset(target) + place, exponent(target));
  }
}
