package isst.sampler.metropolis;

import isst.ensemble.Walker;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.experiment.Tuning;
import isst.fitting.Clusters.Trace;
import isst.search.FittedModes;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The starts of a large model's walkers, which are its search for modes. */
final class Starts {
  /** The walkers that give draws. Each must give several, since modes are told apart by walker. */
  static final int WALKERS = 32;

  private Starts() {}

  static int count(Experiment experiment) {
    return Math.min(WALKERS, experiment.walkers());
  }

  /**
   * Half the walkers start afresh, since cooling may have left them all in the neck of a funnel.
   */
  private static boolean isFresh(Pass pass, int id) {
    return id % 2 == 0 || pass.tuning().get(Positions.class).starts().isEmpty();
  }

  /** Returns the starts of the first pass at the cold end. */
  static Positions first(Pass pass) {
    Experiment experiment = pass.experiment();
    return new Positions(
        IntStream.range(0, count(experiment))
            .mapToObj(
                id ->
                    isFresh(pass, id)
                        ? Walker.start(experiment.model(), experiment.seed(), id).position()
                        : pass.tuning().get(Positions.class).starts().get(id))
            .toList(),
        List.of());
  }

  /**
   * Returns the walkers whose {@link #first} starts are independent. The cooled ones count once.
   */
  static int[] independent(Pass pass) {
    return IntStream.range(0, count(pass.experiment()))
        .filter(id -> id == 1 || isFresh(pass, id))
        .toArray();
  }

  /**
   * Each walker that is in a mode goes on from its last draw. The others join the smallest modes.
   */
  static Positions next(Experiment experiment, List<List<Trace>> modes) {
    double[][] starts = new double[count(experiment)][];
    modes.stream().flatMap(List::stream).forEach(trace -> starts[trace.walker()] = trace.last());
    int[] sizes = modes.stream().mapToInt(List::size).toArray();
    for (int id = 0; id < starts.length; id++) {
      if (starts[id] == null) {
        int mode =
            IntStream.range(0, sizes.length)
                .boxed()
                .min(Comparator.comparingInt(k -> sizes[k]))
                .orElseThrow();
        starts[id] = modes.get(mode).get(sizes[mode]++ % modes.get(mode).size()).last();
      }
    }
    return new Positions(List.of(starts), List.of());
  }

  /**
   * Returns the tuning with the number of walkers that have reached each mode from their own
   * starts.
   */
  static Tuning withFinds(Tuning tuning, List<List<Trace>> modes) {
    PathState state = tuning.get(PathState.class);
    List<int[]> byMode =
        modes.stream()
            .map(
                mode ->
                    mode.stream()
                        .mapToInt(Trace::walker)
                        .filter(id -> Arrays.binarySearch(state.originals(), id) >= 0)
                        .toArray())
            .toList();
    return tuning
        .with(state.withOriginals(byMode.stream().flatMapToInt(Arrays::stream).sorted().toArray()))
        .with(FittedModes.of(byMode.stream().mapToInt(own -> own.length).toArray()));
  }
}
