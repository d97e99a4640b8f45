package isst.results;

import isst.estimate.ConvergenceDiagnostics;
import isst.estimate.Estimate;
import isst.estimate.Jackknife;
import isst.estimate.Posterior.Draw;
import isst.estimate.SampleGrouping;
import isst.estimate.SortedDraws;
import isst.results.Findings.ObservableSummary;
import isst.results.Findings.Quantiles;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Averages quantities that are known in the draws alone. A walker's draws are correlated and may
 * repeat, so errors come from the scatter between groups of walkers.
 */
final class DrawAverages {
  private final int draws;
  private final Partition segments;
  private final Partition halves;

  /**
   * The draws, by group of walkers and by block of time.
   *
   * @param parts the part that each draw is in
   * @param sizes the number of draws in each part
   */
  private record Partition(int[] parts, double[] sizes) {
    static Partition of(List<Draw> draws, SampleGrouping grouping, long steps, int blocks) {
      int[] parts = new int[draws.size()];
      double[] sizes = new double[grouping.groups() * blocks];
      for (int i = 0; i < parts.length; i++) {
        Draw draw = draws.get(i);
        int block = (int) Math.min(blocks - 1, (draw.step() - 1) * blocks / steps);
        parts[i] = grouping.groupOf(draw.walker()) * blocks + block;
        sizes[parts[i]]++;
      }
      return new Partition(parts, sizes);
    }

    double[] sums(double[] values) {
      double[] sums = new double[sizes.length];
      for (int i = 0; i < values.length; i++) {
        sums[parts[i]] += values[i];
      }
      return sums;
    }

    long occupied() {
      return Arrays.stream(sizes).filter(size -> size > 0).count();
    }
  }

  /** Prepares for the draws of a run whose walkers have each made so many steps. */
  DrawAverages(List<Draw> draws, int walkers, long steps) {
    SampleGrouping grouping = new SampleGrouping(walkers);
    this.draws = draws.size();
    // The scatter of a few groups is too noisy, so those are also cut in time.
    int blocks = 1 + (SampleGrouping.MIN_SEGMENTS - 1) / grouping.groups();
    segments = Partition.of(draws, grouping, steps, blocks);
    halves = Partition.of(draws, grouping, steps, 2);
  }

  /** Summarises a quantity, given its value in each draw. */
  ObservableSummary of(String name, double[] values, SortedDraws sorted) {
    double median = sorted.quantile(0.5);
    Optional<Quantiles> quantiles =
        Optional.of(new Quantiles(sorted.quantile(0.05), median, sorted.quantile(0.95)));
    double reach = Math.max(sorted.quantile(1) - median, median - sorted.quantile(0));
    if (!Double.isFinite(reach)) {
      // The two ends add up to the infinity that the mean is, or to NaN.
      Estimate mean = new Estimate(sorted.quantile(0) + sorted.quantile(1), Double.NaN);
      return new ObservableSummary(name, mean, Double.NaN, quantiles, Double.NaN, Double.NaN);
    } else if (reach == 0) {
      Estimate mean = new Estimate(median, draws > 1 ? 0 : Double.NaN);
      return new ObservableSummary(name, mean, 0, quantiles, draws, 1);
    }
    // Centred and scaled, the values lose no digits to an offset, and their squares are in range.
    double[] scaled = Arrays.stream(values).map(value -> (value - median) / reach).toArray();
    Estimate offset = Jackknife.ratioOfParts(segments.sums(scaled), segments.sizes);
    double squares = 0;
    for (double value : scaled) {
      squares += (value - offset.value()) * (value - offset.value());
    }
    double variance = squares / (draws - 1);
    return new ObservableSummary(
        name,
        new Estimate(median + reach * offset.value(), reach * offset.error()),
        reach * Math.sqrt(variance),
        quantiles,
        Math.min(draws, variance / (offset.error() * offset.error())),
        Math.min(
            ConvergenceDiagnostics.R_HAT_CAP, Math.sqrt(variance / varianceWithinHalves(scaled))));
  }

  /** Each half may have only a few draws, so this allows for the mean that is fitted to it. */
  private double varianceWithinHalves(double[] values) {
    double[] sums = halves.sums(values);
    double squares = 0;
    for (int i = 0; i < draws; i++) {
      int half = halves.parts[i];
      double deviation = values[i] - sums[half] / halves.sizes[half];
      squares += deviation * deviation;
    }
    return squares / (double) (draws - halves.occupied());
  }

  /** A bound on what chance adds to R-hat, which is the more the fewer draws each half has. */
  double noiseOfRHat() {
    return (double) halves.sizes.length / draws;
  }
}
