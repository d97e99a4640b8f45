package isst.estimate;

import java.util.List;

/**
 * What to measure, and how often.
 *
 * @param betas the β at which to report, in rising order
 * @param every the steps from one observation to the next
 */
public record Observation(
    double[] betas, long every, List<Histogram> histograms, EnergyWindow energies) {
  /** The most β at which to report. */
  public static final int MAX_BETAS = 1_000;

  /**
   * The limits on the histogram of sampled energies, which otherwise chooses its own bins.
   *
   * @param bins the most bins; it has about half this many or more
   */
  public record EnergyWindow(double low, double high, int bins) {
    /** No energies, for passes that need no histogram of them. */
    public static final EnergyWindow EMPTY = new EnergyWindow(0, 0, 2);
  }
}
