package isst.estimate;

import isst.tempering.Ladder;
import java.util.List;

/**
 * What to measure, and how often.
 *
 * @param betas the β at which to report, in rising order
 * @param atPlacedNodes whether to report instead at the nodes that the warm-up places
 * @param every the steps from one observation to the next
 */
public record Observation(
    double[] betas,
    boolean atPlacedNodes,
    long every,
    List<Histogram> histograms,
    EnergyWindow energies) {
  /** The most β at which to report. */
  public static final int MAX_BETAS = 1_000;

  /** Returns what is observed once the ladder is known. */
  public Observation on(Ladder ladder) {
    return atPlacedNodes
        ? new Observation(ladder.nodes(), false, every, histograms, energies)
        : this;
  }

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
