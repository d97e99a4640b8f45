package isst.search;

import isst.experiment.Pass;
import isst.fitting.Cells;
import isst.fitting.FittedDensity;
import isst.fitting.Folding;
import isst.fitting.Well;
import isst.model.Lazy;
import java.util.List;
import java.util.OptionalInt;

/** Says which of the cold end's wells a point belongs to. */
public final class WellMap {
  /**
   * A point is in no well if it is this many times as far out as a Gaussian's edge. Wells may have
   * long tails.
   */
  private static final double FAR = 5;

  /** With this many coordinates, comparing one well with a point costs about a step more. */
  private static final int COORDINATES_PER_STEP = 16;

  private final List<Well> wells;
  private final Folding folding;
  private final double[] periods;

  /** The number of the heaviest wells, which are all compared with every point. */
  private final int major;

  /** The boxes of the other wells, of which only the one around a point is compared. */
  private final Lazy<Cells> minor;

  private WellMap(List<Well> wells, Folding folding, double[] periods) {
    this.wells = wells;
    this.folding = folding;
    this.periods = periods;
    major = Math.min(wells.size(), FittedDensity.MAJOR_WELLS);
    minor = new Lazy<>(() -> new Cells(wells.stream().skip(major).map(Well::shape).toList()));
  }

  /** Returns the map of the wells that are known at a pass. */
  public static WellMap of(Pass pass) {
    Search search = pass.tuning().get(Search.class);
    return new WellMap(
        Well.appreciable(search.coldWells(pass.tuning())),
        search.folding(),
        Search.periodsOf(pass.experiment().model()));
  }

  /** The wells that have any appreciable mass, the heaviest first. */
  public List<Well> wells() {
    return wells;
  }

  public Folding folding() {
    return folding;
  }

  /** Whether there are several wells, or copies of one. */
  public boolean hasSeveral() {
    return wells.size() > 1 || wells.stream().anyMatch(well -> well.copies() > 1);
  }

  /** Returns about how many steps cost as much as one call of {@link #nearest}. */
  int cost() {
    return major * (1 + periods.length / COORDINATES_PER_STEP);
  }

  /** Returns the index of the well that has the most density at a folded point. */
  public int nearest(double[] folded) {
    int best = major < wells.size() ? major + minor.get().indexOf(folded) : 0;
    double highest = logDensity(best, folded);
    for (int i = 0; i < major; i++) {
      double own = i == best ? highest : logDensity(i, folded);
      if (own > highest) {
        highest = own;
        best = i;
      }
    }
    return best;
  }

  /** Returns the index of the nearest well, if a folded point is anywhere near it. */
  OptionalInt holding(double[] folded) {
    int well = nearest(folded);
    return wells.get(well).distanceSquared(folded, periods)
            < FAR * FAR * Well.reachSquared(folded.length)
        ? OptionalInt.of(well)
        : OptionalInt.empty();
  }

  private double logDensity(int index, double[] folded) {
    Well well = wells.get(index);
    return well.logMass() + well.shape().logDensityAt(well.distanceSquared(folded, periods));
  }
}
