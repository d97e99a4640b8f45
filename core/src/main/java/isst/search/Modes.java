package isst.search;

import isst.estimate.Estimate;
import isst.experiment.Progress;
import isst.fitting.LogSums;
import isst.fitting.Well;
import java.util.List;

/** Lists the modes that the search has found. */
public final class Modes {
  private Modes() {}

  /** Returns the modes at the coldest reported β, the heaviest first. There may be none. */
  public static List<Mode> of(Progress progress) {
    List<Well> wells =
        progress.tuning().get(Search.class).wellsAt(progress.tuning().ladder().coldest());
    double logZ = LogSums.of(wells.stream().mapToDouble(Well::logMass).toArray());
    return wells.stream()
        .map(
            well ->
                new Mode(
                    new Estimate(StrictMath.exp(well.logMass() - logZ), Double.NaN),
                    1,
                    1,
                    well.means()))
        .toList();
  }
}
