package isst.fitting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/**
 * Draws, reweighted to one β. They are in order of walker, so the two halves of the list are nearly
 * independent.
 *
 * @param weights the importance weights, normalised to add up to one
 * @param logMean the logarithm of the mean weight before normalisation
 */
public record WeightedDraws(List<Draw> draws, double beta, double[] weights, double logMean) {
  /** Reweights draws to {@code beta}, and drops those of negligible weight. */
  public static WeightedDraws at(double beta, List<Draw> all) {
    double[] logWeights =
        all.stream().mapToDouble(draw -> draw.logTarget(beta) - draw.logSampled()).toArray();
    double logSum = LogSums.of(logWeights);
    double cutOff = logSum + FastMath.log(1e-4 / all.size());
    int[] kept = IntStream.range(0, all.size()).filter(n -> logWeights[n] >= cutOff).toArray();
    return new WeightedDraws(
        Arrays.stream(kept).mapToObj(all::get).toList(),
        beta,
        Arrays.stream(kept).mapToDouble(n -> FastMath.exp(logWeights[n] - logSum)).toArray(),
        logSum - FastMath.log(all.size()));
  }

  /**
   * Returns these draws with new weights, which need not be normalised. Negligible ones are
   * dropped.
   */
  WeightedDraws reweighted(double[] others) {
    double total = Matrices.sum(others);
    return select(
        IntStream.range(0, others.length).filter(n -> others[n] >= 1e-3 * total / others.length),
        others);
  }

  /** Returns at most {@code limit} of the draws, at even intervals. */
  public WeightedDraws thinned(int limit) {
    int stride = (weights.length + limit - 1) / limit;
    return select(IntStream.range(0, weights.length).filter(n -> n % stride == 0), weights);
  }

  /** Returns the first half of the draws if {@code which} is 0, and the second if it is 1. */
  WeightedDraws half(int which) {
    return select(
        IntStream.range(which * weights.length / 2, (which + 1) * weights.length / 2), weights);
  }

  /** Caps the weights so that no draw dominates a fit (Ionides's truncated importance sampling). */
  WeightedDraws truncated() {
    double limit = 1 / Math.sqrt(weights.length);
    return reweighted(Arrays.stream(weights).map(weight -> Math.min(weight, limit)).toArray());
  }

  private WeightedDraws select(IntStream places, double[] others) {
    int[] kept = places.toArray();
    double[] own = Arrays.stream(kept).mapToDouble(n -> others[n]).toArray();
    return new WeightedDraws(
        Arrays.stream(kept).mapToObj(draws::get).toList(),
        beta,
        Matrices.scaled(1 / Matrices.sum(own), own),
        logMean);
  }

  double[][] positions() {
    return draws.stream().map(Draw::position).toArray(double[][]::new);
  }

  double[][] gradients() {
    return draws.stream().map(draw -> draw.gradientAt(beta)).toArray(double[][]::new);
  }

  /** Returns Kish's sample size, (Σ w)² / Σ w². */
  public double effectiveSize() {
    return effectiveSize(weights);
  }

  /**
   * Returns Kish's effective sample size of {@code draws} when they are reweighted to {@code beta}.
   */
  public static double effectiveSize(double beta, List<Draw> draws) {
    return effectiveSizeOfLogs(
        draws.stream().mapToDouble(draw -> draw.logTarget(beta) - draw.logSampled()).toArray());
  }

  /** Returns Kish's effective sample size, (Σ w)² / Σ w², from the logarithms of the weights w. */
  public static double effectiveSizeOfLogs(double[] logWeights) {
    double top = Arrays.stream(logWeights).max().orElseThrow();
    return effectiveSize(Arrays.stream(logWeights).map(log -> FastMath.exp(log - top)).toArray());
  }

  public static double effectiveSize(double[] weights) {
    double total = Matrices.sum(weights);
    return total > 0 ? total * total / Matrices.dot(weights, weights) : 0;
  }

  /** Returns {@code count} positions of equal weight, by systematic resampling. */
  public List<double[]> resample(int count) {
    List<double[]> chosen = new ArrayList<>();
    double step = Matrices.sum(weights) / count;
    double reached = weights[0];
    for (int n = 0; chosen.size() < count; ) {
      if (reached >= (chosen.size() + 0.5) * step || n == weights.length - 1) {
        chosen.add(draws.get(n).position());
      } else {
        reached += weights[++n];
      }
    }
    return chosen;
  }
}
