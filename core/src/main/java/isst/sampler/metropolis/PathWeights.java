package isst.sampler.metropolis;

import isst.density.End;
import isst.density.ExactTerm;
import isst.density.PathTerm;
import isst.density.SampledDensity;
import isst.ensemble.Tally;
import isst.fitting.Draw;
import isst.fitting.Gaussian;
import isst.fitting.Gaussians;
import isst.fitting.LogSums;
import isst.fitting.Matrices;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** Places the nodes of a {@link PathTerm}, and learns their weights. */
final class PathWeights {
  private static final int MAX_NODES = 60;

  /** This fraction of the mixture is spread evenly over the modes, so that each gets weighed. */
  private static final double EVEN = 0.1;

  /** Each node is credited with this fraction of its target share, which damps large changes. */
  private static final double CREDIT = 0.01;

  /** A mode whose log Z is this far below the heaviest's is not worth the cost of its Gaussian. */
  private static final double NEGLIGIBLE = 25;

  private PathWeights() {}

  /** Returns the statistics of log(p / q) over some draws. */
  static SummaryStatistics misfit(Gaussian fit, List<Draw> draws, double beta) {
    Gaussian.Frame frame = fit.frame();
    SummaryStatistics misfit = new SummaryStatistics();
    draws.forEach(
        draw -> misfit.addValue(draw.logTarget(beta) - frame.logDensity(draw.position())));
    return misfit;
  }

  /**
   * Returns a density with a new path, from each mode's fit and its draws at t = 1. If log(p / q)
   * is normal there, with mean m and variance v, then log Z(t) = m t − v (t − t²/2).
   */
  static SampledDensity first(
      SampledDensity density, End end, List<Gaussian> fits, List<List<Draw>> draws) {
    List<SummaryStatistics> misfits = misfits(fits, draws, density.betaAt(end));
    double widest =
        misfits.stream().mapToDouble(SummaryStatistics::getStandardDeviation).max().orElseThrow();
    int nodes = 1 + (int) Math.min(MAX_NODES - 1, widest + 0.5);
    List<double[]> logZ =
        misfits.stream()
            .map(
                misfit ->
                    IntStream.rangeClosed(1, nodes)
                        .mapToDouble(node -> (double) node / nodes)
                        .map(t -> misfit.getMean() * t - misfit.getVariance() * (t - t * t / 2))
                        .toArray())
            .toList();
    return with(density, fits, new PathTerm(end, logZ, 1));
  }

  /** Returns a density with a path of one node, whose modes are taken to be equally heavy. */
  static SampledDensity unweighed(SampledDensity density, End end, List<Gaussian> fits) {
    return with(
        density, fits, new PathTerm(end, fits.stream().map(fit -> new double[1]).toList(), 1));
  }

  /**
   * Returns the indices of the modes that may have any appreciable mass, the heaviest first. The
   * mean of log(p / q) is above a mode's log Z, by about half its variance.
   */
  static int[] appreciable(List<Gaussian> fits, List<List<Draw>> draws, double beta) {
    List<SummaryStatistics> misfits = misfits(fits, draws, beta);
    double[] lower =
        misfits.stream().mapToDouble(misfit -> misfit.getMean() - misfit.getVariance()).toArray();
    double least = lower[Matrices.largest(lower)] - NEGLIGIBLE;
    return IntStream.range(0, fits.size())
        .filter(k -> !(misfits.get(k).getMean() < least))
        .boxed()
        .sorted(Comparator.comparingDouble(k -> -lower[k]))
        .mapToInt(k -> k)
        .toArray();
  }

  private static List<SummaryStatistics> misfits(
      List<Gaussian> fits, List<List<Draw>> draws, double beta) {
    return IntStream.range(0, fits.size())
        .mapToObj(k -> misfit(fits.get(k), draws.get(k), beta))
        .toList();
  }

  /** Returns a density with a path, and with its modes weighed by their Z. */
  static SampledDensity with(SampledDensity density, List<Gaussian> fits, PathTerm path) {
    double[] weights = path.modeWeights();
    double logZ = LogSums.of(path.logZByMode());
    Arrays.setAll(weights, k -> (1 - EVEN) * weights[k] + EVEN / weights.length);

    return density.withPath(
        new ExactTerm(
            path.end(), Optional.of(new Gaussians(fits, weights)), logZ, path.exactShare()),
        path);
  }

  /**
   * Returns, by mode and node, the logarithm of how far that node's share exceeded its target. Each
   * is relative to the mode's exact node, so walkers need not have reached equilibrium among modes.
   */
  static List<double[]> logExcess(PathTerm path, Tally tally) {
    return IntStream.range(0, path.logZ().size())
        .mapToObj(
            mode -> {
              double[] ratios = PathMonitor.shares(tally, path, mode);
              Arrays.setAll(
                  ratios, i -> ratios[i] / (i == 0 ? path.exactShare() : path.targetShare(i - 1)));
              double credit =
                  CREDIT * Arrays.stream(ratios).average().orElseThrow() + Double.MIN_NORMAL;
              return Arrays.stream(ratios)
                  .skip(1)
                  .map(ratio -> StrictMath.log((ratio + credit) / (ratios[0] + credit)))
                  .toArray();
            })
        .toList();
  }
}
