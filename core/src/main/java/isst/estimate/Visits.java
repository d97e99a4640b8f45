package isst.estimate;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;

/** The counts of samples across the windows, without reweighting. */
public final class Visits {
  /** R-hat ignores a split that leaves less than this fraction of the samples on either side. */
  private static final double MIN_SIDE_FRACTION = 0.02;

  private final Histogram windows;
  private final Histogram cells;
  private final double walkersPerGroup;
  private final double[] sizes;

  /** The number of samples, by cell and then by segment. */
  private final double[][] counts;

  /**
   * A value of an observable that walkers visit less often than values on both sides of it.
   *
   * @param depth in kT
   */
  public record Hole(int column, double value, double depth) {}

  private Visits(Estimates estimates, Histogram windows) {
    this.windows = windows;
    cells = cellsOf(windows);
    SumIndex index = estimates.index;
    walkersPerGroup = (double) index.walkers() / index.grouping().groups();
    sizes = estimates.jackknife.sizes();
    SumTable table = estimates.sums.histogram(index.observation().histograms().size());
    counts = new double[cells.bins()][];
    Arrays.setAll(counts, cell -> estimates.segments.gather(table, cell).scaled(0, 0));
  }

  /** Returns the visits, if there are windows. */
  public static Optional<Visits> of(Estimates estimates) {
    return estimates
        .index
        .observation()
        .windows()
        .map(count -> new Visits(estimates, count.windows()));
  }

  static Histogram cellsOf(Histogram windows) {
    return windows.cut(windows.axes().size() == 1 ? 4 : 1);
  }

  /** The windows, as the bins of a histogram. */
  public Histogram windows() {
    return windows;
  }

  /** Returns the fraction of all samples that is in each window. */
  public double[] shares() {
    double[] shares = new double[windows.bins()];
    double samples = Jackknife.sum(sizes);
    for (int cell = 0; cell < counts.length; cell++) {
      shares[cell / (counts.length / shares.length)] += Jackknife.sum(counts[cell]) / samples;
    }
    return shares;
  }

  /** Returns the counts by bin of one axis and then by segment, summed over any other axis. */
  private double[][] slabs(int axis) {
    double[][] slabs = new double[cells.axes().get(axis).bins()][sizes.length];
    for (int cell = 0; cell < counts.length; cell++) {
      add(counts[cell], slabs[cells.indices(cell)[axis]]);
    }
    return slabs;
  }

  private static void add(double[] terms, double[] sums) {
    Arrays.setAll(sums, segment -> sums[segment] + terms[segment]);
  }

  /**
   * Returns the largest R-hat of the indicator that an observable is below a threshold, over all
   * thresholds and axes. It is near 1 once every walker has crossed the windows back and forth.
   */
  public double rHat() {
    double worst = 1;
    for (int axis = 0; axis < cells.axes().size(); axis++) {
      double[] below = new double[sizes.length];
      for (double[] slab : slabs(axis)) {
        add(slab, below);
        worst = Math.max(worst, rHat(below));
      }
    }
    return worst;
  }

  private double rHat(double[] below) {
    double samples = Jackknife.sum(sizes);
    double mean = Jackknife.sum(below) / samples;
    if (Math.min(mean, 1 - mean) < MIN_SIDE_FRACTION) {
      return 1;
    }
    double between = 0;
    for (int segment = 0; segment < sizes.length; segment++) {
      double offset = below[segment] / sizes[segment] - mean;
      between += sizes[segment] / samples * walkersPerGroup * offset * offset;
    }
    double variance = mean * (1 - mean);
    return Math.min(
        ConvergenceDiagnostics.R_HAT_CAP, Math.sqrt(variance / Math.max(0, variance - between)));
  }

  /** Returns the deepest hole along any observable. */
  public Hole deepestHole() {
    return IntStream.range(0, cells.axes().size())
        .mapToObj(this::deepestHole)
        .max(Comparator.comparingDouble(Hole::depth))
        .orElseThrow();
  }

  private Hole deepestHole(int axis) {
    Histogram.Axis along = cells.axes().get(axis);
    Valley valley =
        Valley.deepestIn(Arrays.stream(slabs(axis)).mapToDouble(Jackknife::sum).toArray());
    return new Hole(along.column(), along.centre(valley.bottom()), valley.depth());
  }
}
