package isst.search;

import isst.ensemble.Walker;
import isst.experiment.Pass;
import isst.fitting.Folding;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A search by quenches. They are numbered, and a quench's number determines its start. In each step
 * of a pass, each walker makes one whole quench.
 */
abstract class QuenchPhase implements SearchPhase {
  /**
   * The limit on a pass's quenches × dimension², because every well's matrix is sent to the driver.
   */
  private static final int MAX_NUMBERS = 1_000_000;

  /** Starts the quenches of one pass, on one thread. */
  interface Starts {
    /**
     * Returns the quench with a number, unless there is no start worth one.
     *
     * @param position that of the walker that makes it
     */
    Optional<Quench> quench(int number, double[] position);
  }

  /** Returns how many quenches a pass should make, if they were free. */
  abstract int wanted(Pass pass);

  /** Returns the most walkers that make quenches. */
  abstract int maxSearchers();

  abstract Starts starts(Pass pass, ModelSurface surface);

  /** Looks for the model's symmetries, if this pass should. It is called once in each pass. */
  Folding symmetries(Pass pass, ModelSurface surface) {
    return Folding.NONE;
  }

  /** Returns how many quenches the rest of run.search is sure to pay for. */
  final long affordable(Pass pass) {
    long left = pass.experiment().search() - pass.tuning().get(Search.class).spent();
    return Math.max(0, left) / evaluationsPerStep(pass);
  }

  /** Returns the number of quenches in a pass. */
  final int count(Pass pass) {
    int d = pass.experiment().model().dimension();
    return (int) Math.min(wanted(pass), Math.min(affordable(pass), MAX_NUMBERS / (d * d)));
  }

  private int searchers(Pass pass) {
    return Math.min(maxSearchers(), pass.experiment().walkers());
  }

  @Override
  public final long steps(Pass pass) {
    return 1L + Math.max(0, count(pass) - 1) / searchers(pass);
  }

  @Override
  public final FoundWells map(Pass pass, long from, long to, int first, List<Walker> walkers) {
    int count = count(pass);
    int searchers = Math.min(count, searchers(pass));
    if (first >= searchers) {
      return FoundWells.none();
    }
    try (ModelSurface surface = new ModelSurface(pass)) {
      Folding folding = from == 0 && first == 0 ? symmetries(pass, surface) : Folding.NONE;
      Starts starts = starts(pass, surface);
      SortedMap<Long, Quench> quenches = new TreeMap<>();
      for (long step = from; step < to; step++) {
        for (int id = first; id < Math.min(searchers, first + walkers.size()); id++) {
          long number = step * searchers + id;
          if (number < count) {
            starts
                .quench((int) number, walkers.get(id - first).position())
                .ifPresent(quench -> quenches.put(number, quench));
          }
        }
      }
      return new FoundWells(Quench.wells(quenches, surface), folding, surface.evaluations());
    }
  }
}
