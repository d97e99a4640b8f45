package isst.estimate;

import isst.density.Ladder;
import isst.model.Observable;
import java.util.List;
import java.util.Set;

/**
 * Which sums a pass keeps, and where.
 *
 * <p>A <em>sample</em> is a lane array with the rows named here. A <em>target</em> is a β to which
 * samples are reweighted: each node, then the hot end of the range, then each reported β.
 *
 * @param columns the energy, then the other observables
 */
public record SumIndex(
    int walkers,
    List<Observable> columns,
    Ladder ladder,
    Observation observation,
    Set<Option> options) {
  /** What a pass's samples are like, and so how they are summed. */
  public enum Option {
    /** A sample counts only at the node where it was taken. */
    PER_LEVEL,
    /** The mixture S depends on V alone, and is the same function for every sample. */
    FIXED_MIXTURE,
    /** Every column is averaged at the hot end, as it is at a reported β. */
    AVERAGES_HOT_END,
    /** Samples also have a weight in the exact term at each end of the ladder. */
    EXACT_NODES
  }

  /** The row of a sample that holds log S(V). */
  public static final int LOG_MIXTURE = 0;

  /** The row of a sample that holds the node at which it was taken, or −1. */
  public static final int LEVEL = 1;

  /** The row of a sample that holds log(B ω) of that node. */
  public static final int LOG_LEVEL_WEIGHT = 2;

  /** With exact nodes there are no levels, and the same two rows hold log(q/m) at each end. */
  public static final int LOG_HOT_WEIGHT = LEVEL;

  public static final int LOG_COLD_WEIGHT = LOG_LEVEL_WEIGHT;

  /** The row of a sample that holds the energy. The other columns follow it. */
  public static final int ENERGY = 3;

  /** Within a target's sums: Σ w, then Σ w², then Σ wA and Σ wA² for each column. */
  static final int WEIGHT = 0;

  static final int WEIGHT_SQUARED = 1;

  /** Returns this index, with counts of the visits to some windows too. */
  public SumIndex counting(WindowCount windows) {
    Observation counted = observation.with(observation.histograms(), windows);
    return new SumIndex(walkers, columns, ladder, counted, options);
  }

  public boolean has(Option option) {
    return options.contains(option);
  }

  /** Returns how many observations each walker makes in so many steps. */
  public long observationsIn(long steps) {
    return steps / observation.every();
  }

  /** Returns how many numbers a walker carries after so many steps, in samples not yet summed. */
  public int waitingValuesAfter(long steps) {
    return sampleRows() * grouping().waitingAfter(observationsIn(steps));
  }

  /** The number of rows in a sample. */
  public int sampleRows() {
    return ENERGY + columns.size();
  }

  /** How the samples are divided up for error estimates. */
  public Grouping grouping() {
    return new Grouping(walkers);
  }

  /** The target at the hot end of the range. */
  public int hotEnd() {
    return ladder.size();
  }

  /** Returns the target of a reported β. */
  public int reported(int index) {
    return hotEnd() + 1 + index;
  }

  /** The target of the coldest reported β. */
  public int coldest() {
    return targets() - 1;
  }

  /** The number of targets. */
  public int targets() {
    return reported(observation.betas().length);
  }

  /** Returns a target's β. */
  public double beta(int target) {
    if (target == hotEnd()) {
      return ladder.betaMin();
    }
    return target < hotEnd() ? ladder.nodes()[target] : observation.betas()[target - reported(0)];
  }

  /** Returns how many columns are averaged at a target: the energy alone, or all. */
  int columnsAt(int target) {
    return target < firstInFull() ? 1 : columns.size();
  }

  private int firstInFull() {
    return has(Option.AVERAGES_HOT_END) ? hotEnd() : reported(0);
  }

  /** Returns the place of a target's first sum in a row of moments. */
  int offset(int target) {
    int plain = Math.min(target, firstInFull());
    return plain * firstMoment(1) + (target - plain) * firstMoment(columns.size());
  }

  /** Returns the place of Σ wA among a target's sums. Σ wA² is next. */
  static int firstMoment(int column) {
    return 2 + 2 * column;
  }

  /** The place of the number of samples in a row of moments. */
  int countPlace() {
    return offset(targets());
  }

  /** Returns the place of Σ q/m, for the exact node whose weights are in a row of a sample. */
  int exactPlace(int row) {
    return countPlace() + 1 + row - LOG_HOT_WEIGHT;
  }

  /** The number of sums in a row of moments. */
  int width() {
    return countPlace() + (has(Option.EXACT_NODES) ? 3 : 1);
  }

  /** An upper bound on the bytes that the sums take, after so many observations of each walker. */
  public double bytes(long observations) {
    Grouping grouping = grouping();
    double parts = grouping.groups() * (double) grouping.mostBlocks();
    double histogramParts = grouping.splitsTime() ? parts : grouping.groups();
    double samples = (double) walkers * observations;
    double bytes =
        parts * 32 * width()
            + Math.min(samples, histogramParts * observation.energies().bins()) * 160;
    if (!observation.angles().isEmpty()) {
      bytes += parts * 32 * AngleIndex.of(this).width();
    }
    for (Histogram histogram : observation.binnings()) {
      double rows = Math.min(samples, histogramParts * histogram.bins());
      bytes += rows * (96 + 32 * observation.betas().length);
    }
    return observation.summaries().isPresent()
        ? bytes + Marginals.bytes(this) + PrioritySample.bytes(this)
        : bytes;
  }
}
