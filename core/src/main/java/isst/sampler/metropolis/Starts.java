package isst.sampler.metropolis;

import isst.ensemble.Walker;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.experiment.Tuning;
import isst.fitting.Clusters.Trace;
import isst.fitting.Gaussian;
import isst.fitting.Matrices;
import isst.search.FittedModes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The starts of a large model's walkers, which find its first modes. */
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
   * Returns the tuning with an equal share of the walkers at the centre of each rival. They are
   * taken from whichever known mode has the most, and copies go before those with their own starts.
   */
  static Tuning inRivals(Tuning tuning, List<Gaussian> known, List<Gaussian> rivals) {
    List<double[]> starts = new ArrayList<>(tuning.get(Positions.class).starts());
    PathState state = tuning.get(PathState.class);
    List<Gaussian.Frame> frames = known.stream().map(Gaussian::frame).toList();
    List<Deque<Integer>> byMode =
        Stream.<Deque<Integer>>generate(ArrayDeque::new).limit(known.size()).toList();
    for (int id = 0; id < starts.size(); id++) {
      double[] x = starts.get(id);
      double[] logDensities = frames.stream().mapToDouble(frame -> frame.logDensity(x)).toArray();
      Deque<Integer> own = byMode.get(Matrices.largest(logDensities));
      if (Arrays.binarySearch(state.originals(), id) >= 0) {
        own.addLast(id);
      } else {
        own.addFirst(id);
      }
    }
    int each = Math.max(1, starts.size() / (known.size() + rivals.size()));
    Set<Integer> moved = new HashSet<>();
    for (int n = 0; n < each * rivals.size(); n++) {
      int id = Collections.max(byMode, Comparator.comparingInt(Deque::size)).pop();
      starts.set(id, rivals.get(n / each).centre());
      moved.add(id);
    }
    int[] originals = Arrays.stream(state.originals()).filter(id -> !moved.contains(id)).toArray();
    return tuning.with(new Positions(starts, List.of())).with(state.withOriginals(originals));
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
