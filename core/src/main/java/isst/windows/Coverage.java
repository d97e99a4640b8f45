package isst.windows;

import isst.density.WindowWeights;
import isst.estimate.Visits;
import isst.experiment.Progress;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Which windows the walkers have reached.
 *
 * @param states one for each window
 */
public record Coverage(List<State> states) {
  /** A window's log weight counts as at the ceiling above this fraction of it. */
  private static final double NEAR_CEILING = 0.9;

  /** What became of a window. */
  public enum State {
    REACHED,
    /** Not reached, although its weight has been raised to the ceiling. */
    GIVEN_UP,
    MISSED
  }

  /** Classifies each window by its visits and its weight. {@code ceiling} is in kT. */
  public static Coverage of(Visits visits, WindowWeights weights, double ceiling) {
    double[] shares = visits.shares();
    IntFunction<State> unreached =
        window ->
            weights.lowestAt(visits.windows().centres(window)) > NEAR_CEILING * ceiling
                ? State.GIVEN_UP
                : State.MISSED;
    return new Coverage(
        IntStream.range(0, shares.length)
            .mapToObj(window -> shares[window] > 0 ? State.REACHED : unreached.apply(window))
            .toList());
  }

  /** Classifies each window by its visits in production. */
  public static Coverage of(Visits visits, Progress progress) {
    return of(
        visits,
        progress.tuning().windowWeights(),
        progress.experiment().along().orElseThrow().ceiling());
  }

  /** Returns how many windows are in a state. */
  public int count(State state) {
    return Collections.frequency(states, state);
  }
}
