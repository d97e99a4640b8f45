package isst.estimate;

import java.util.Arrays;
import java.util.List;

/**
 * What a run has measured of its {@link Elements}. Column 0 is the energy, and the elements follow.
 */
public final class ElementEstimates {
  private final Estimates averages;
  private final List<PrioritySample.Entry> sample;

  /** Where column 0 would be among the values of a draw, which end with the elements. */
  private final int shift;

  ElementEstimates(Estimates whole, Elements elements) {
    SumIndex index = elements.indexWithin(whole.index);
    averages =
        new Estimates(
            index,
            elements.centreWithin(whole.centre),
            whole.sums.ofElements(),
            whole.observations);
    sample = elements.kept() == 0 ? List.of() : whole.sums.draws().resample(elements.kept(), 0.5);
    shift = whole.index.columns().size() - 1;
  }

  /** Their moments, which are known only at {@link #target}. */
  public Estimates averages() {
    return averages;
  }

  /** The target of the coldest reported β. */
  public int target() {
    return averages.index.coldest();
  }

  /** The number of draws from which the quantiles come. */
  int sampleSize() {
    return sample.size();
  }

  /** Returns an element's quantiles. They are NaN if there are no draws, or if any draw is NaN. */
  public double[] quantiles(int column, double... probabilities) {
    double[] values = new double[sample.size()];
    Arrays.setAll(values, draw -> sample.get(draw).values()[shift + column]);
    return Arrays.stream(probabilities).map(new SortedDraws(values)::quantile).toArray();
  }
}
