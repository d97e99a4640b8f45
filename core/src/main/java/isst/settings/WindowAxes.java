package isst.settings;

import isst.density.Knots;
import isst.density.WindowTerm;
import isst.density.WindowWeights;
import isst.estimate.Histogram;
import isst.model.DifferentiableObservable;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The observables along which walkers are tempered, besides temperature.
 *
 * @param ceiling the free energy, in kT, above which walkers are no longer pushed into windows
 */
public record WindowAxes(List<Axis> axes, double ceiling) {
  /** The name of the histogram that gives the free energy along the windows. */
  public static final String HISTOGRAM = "along";

  /**
   * The windows along one observable.
   *
   * @param column the observable's column, where 0 is the energy
   * @param knots the edges of the windows; only a placeholder if {@code findsRange}
   * @param findsRange whether the warm-up must find the range
   */
  public record Axis(
      int column, DifferentiableObservable observable, Knots knots, boolean findsRange) {}

  /** The windows as they were asked for. */
  public List<Knots> grid() {
    return axes.stream().map(Axis::knots).toList();
  }

  /** Returns the windows' term of the sampled density. It has no weights yet, and so no effect. */
  public WindowTerm term() {
    return new WindowTerm(
        axes.stream().map(Axis::observable).toList(), new WindowWeights(grid(), List.of()));
  }

  /** Returns the windows as bins of a histogram, over the ranges that the warm-up settled on. */
  public Histogram bins(List<Knots> grid) {
    return new Histogram(
        HISTOGRAM,
        IntStream.range(0, axes.size())
            .mapToObj(
                k ->
                    new Histogram.Axis(
                        axes.get(k).column,
                        grid.get(k).low(),
                        grid.get(k).high(),
                        axes.get(k).knots.windows(),
                        DoubleStream.of(grid.get(k).period()).filter(Double::isFinite).findAny()))
            .toList());
  }

  /** Whether a column is one of the observables. */
  public boolean includes(int column) {
    return axes.stream().anyMatch(axis -> axis.column == column);
  }
}
