package isst.search;

import isst.ensemble.Tally;
import isst.ensemble.WalkerSeed;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.fitting.Folding;
import isst.fitting.Matrices;
import isst.model.Randomness;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Quenches walkers that production has taken to places which the fit does not cover, and keeps
 * their wells in the tally.
 */
public final class Strays {
  private static final String WELLS = "stray wells";
  private static final Tally.Statistic EVALUATIONS = new Tally.Statistic("stray evaluations", 1);

  private Strays() {}

  /**
   * Quenches some positions at the cold end.
   *
   * @param positions by a key that is the same on any number of workers, and unique in the pass
   * @param widths each coordinate's usual scale at the cold end
   */
  public static void quench(
      Map<Integer, double[]> positions, double[] widths, Pass pass, Tally tally) {
    Experiment experiment = pass.experiment();
    double beta = pass.tuning().ladder().coldest();
    try (ModelSurface surface = new ModelSurface(pass)) {
      SortedMap<Long, Quench> quenches = new TreeMap<>();
      positions.forEach(
          (key, position) -> {
            Randomness random = new WalkerSeed(experiment.seed(), WalkerSeed.FIRST_STRAY + key);
            quenches.put(
                (long) key,
                new Quench(position, beta, Matrices.diagonal(widths), random).rescaled(surface));
          });
      tally.points(WELLS).addAll(Quench.wells(quenches, surface));
      tally.sums(EVALUATIONS).row(0).add(0, (double) surface.evaluations());
    }
  }

  /** Returns what the strays of a pass have found. */
  public static FoundWells found(Tally tally) {
    return new FoundWells(
        tally.findPoints(WELLS), Folding.NONE, (long) tally.find(EVALUATIONS).value(0, 0));
  }
}
