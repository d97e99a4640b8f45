package isst.estimate;

import java.util.Arrays;

/** Histograms at each reported β, with their standard errors. */
public final class BinDensities {
  private final Estimates estimates;
  private final SumIndex index;

  /** Creates a view of the histograms in the sums behind the estimates. */
  public BinDensities(Estimates estimates) {
    this.estimates = estimates;
    index = estimates.index;
  }

  /**
   * Returns a histogram's probability density, by reported β and then by bin. It is normalised over
   * all samples, so it adds up to less than one if some fall outside.
   */
  public Estimate[][] histogram(int number) {
    Histogram histogram = index.observation().histograms().get(number);
    int betas = index.observation().betas().length;
    Estimate[][] densities = new Estimate[betas][histogram.bins()];
    long[] exponents = new long[betas];
    double[][] weights = new double[betas][];
    for (int b = 0; b < betas; b++) {
      Arrays.fill(densities[b], new Estimate(0, 0));
      exponents[b] = estimates.exponent(index.reported(b));
      weights[b] = estimates.weights(index.reported(b));
    }
    SumTable table = estimates.sums.histogram(number);
    double perSize = 1 / histogram.binSize();
    for (long bin : SampleGrouping.binsOf(table)) {
      Segments.Gathered rows = estimates.segments.gather(table, bin);
      for (int b = 0; b < betas && bin != Sums.OUTSIDE; b++) {
        densities[b][(int) bin] =
            estimates.jackknife.ratio(rows.scaled(b, exponents[b]), weights[b], perSize);
      }
    }
    return densities;
  }

  /** Returns the probability, at a reported β, that a sample falls outside a histogram. */
  public double outside(int number, int reported) {
    int target = index.reported(reported);
    Segments.Gathered rows =
        estimates.segments.gather(estimates.sums.histogram(number), Sums.OUTSIDE);
    return Jackknife.sum(rows.scaled(reported, estimates.exponent(target)))
        / Jackknife.sum(estimates.weights(target));
  }
}
