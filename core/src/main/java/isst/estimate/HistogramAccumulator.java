package isst.estimate;

import isst.simd.Lanes;
import java.util.List;

/** Adds a chunk of samples to the histograms, and counts its visits to windows. Not thread-safe. */
final class HistogramAccumulator {
  private final SumIndex index;
  private final double[][] chunk;

  /** The requested histograms, and then the grid that counts visits, if there are windows. */
  private final List<Histogram> binnings;

  private final int histograms;

  /** The row of sums for the bin that each sample falls in, by histogram and place in the chunk. */
  private final ExactSums[][] rows;

  /** Prepares to read the arrays in which {@link Accumulator} buffers its samples. */
  HistogramAccumulator(SumIndex index, double[][] chunk) {
    this.index = index;
    this.chunk = chunk;
    binnings = index.observation().binnings();
    histograms = index.observation().histograms().size();
    rows = new ExactSums[binnings.size()][chunk[0].length];
  }

  /** Finds the bins of one lane's first {@code observations} samples, which all targets share. */
  void findBins(Sums sums, int lane, int observations, int group, int block) {
    for (int h = 0; h < rows.length; h++) {
      SumTable table = sums.histogram(h);
      for (int i = lane; i < observations * Lanes.COUNT; i += Lanes.COUNT) {
        rows[h][i] = table.row(SampleGrouping.key(binOf(binnings.get(h).axes(), i), group, block));
        if (h == histograms && isVisit(i)) {
          rows[h][i].add(0, 1);
        }
      }
    }
  }

  private int binOf(List<Histogram.Axis> axes, int sample) {
    int bin = 0;
    for (int k = 0; k < axes.size() && bin != Sums.OUTSIDE; k++) {
      Histogram.Axis axis = axes.get(k);
      int place = axis.binOf(chunk[SumIndex.ENERGY + axis.column()][sample]);
      bin = place < 0 ? Sums.OUTSIDE : bin * axis.bins() + place;
    }
    return bin;
  }

  private boolean isVisit(int sample) {
    return index
        .observation()
        .windows()
        .orElseThrow()
        .counts(chunk[SumIndex.LOG_HOT_WEIGHT][sample], chunk[SumIndex.LOG_COLD_WEIGHT][sample]);
  }

  /** Adds the chunk's weights at one reported β, which each lane scales by a power of two. */
  void add(int reported, double[] weights, long[] exponents, Summariser.Span span) {
    for (int h = 0; h < histograms; h++) {
      ExactSums[] own = rows[h];
      for (int start = 0; start < span.observations() * Lanes.COUNT; start += Lanes.COUNT) {
        for (int lane = 0; lane < span.walkers(); lane++) {
          own[start + lane].add(reported, weights[start + lane], exponents[lane]);
        }
      }
    }
  }
}
