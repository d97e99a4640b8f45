package isst.estimate;

import isst.model.Observable;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * How the elements of a model's large arrays are observed. There may be many thousands, so they are
 * averaged at the coldest reported β alone, and their quantiles come from a sample of draws.
 *
 * @param every they are measured in one observation out of this many
 * @param kept the size of the sample that gives the quantiles, and from which the draws are taken
 */
public record Elements(List<Observable> columns, int every, int kept) {
  /** The rows of a chunk's running sums: its scale, Σ w and Σ w², and then two for each column. */
  static final int TOTALS = 3;

  /** Returns the layout of their moments, as if they were a run's only observables. */
  SumIndex indexWithin(SumIndex whole) {
    Observation coldest =
        new Observation(
            new double[] {whole.beta(whole.coldest())},
            false,
            whole.observation().every(),
            List.of(),
            Observation.EnergyWindow.EMPTY);
    List<Observable> all =
        Stream.concat(Stream.of(whole.columns().get(0)), columns.stream()).toList();
    return new SumIndex(whole.walkers(), all, whole.ladder(), coldest, Set.of());
  }

  /** The number of running sums that a walker carries inside a chunk. The energy has two. */
  int runningSums() {
    return TOTALS + 2 * (1 + columns.size());
  }

  /** Returns the centres of the energy and the elements, from those of a tally. */
  double[] centreWithin(double[] whole) {
    double[] centre = new double[1 + columns.size()];
    centre[0] = whole[0];
    System.arraycopy(whole, whole.length - columns.size(), centre, 1, columns.size());
    return centre;
  }
}
