package isst.windows;

import isst.density.WindowWeights;
import isst.estimate.Visits;
import isst.experiment.Progress;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * How far walkers got among the windows.
 *
 * @param states one for each window
 */
public record Reach(List<State> states) {
  /** Weights level off just short of the ceiling, at this part of it. */
  private static final double NEAR_CEILING = 0.9;

  /** What became of a window. */
  public enum State {
    REACHED,
    /** Not reached, and walkers were pushed toward it as hard as they may be. */
    GIVEN_UP,
    MISSED
  }

  /** Returns the reach of some visits, under weights that stop at a ceiling, in kT. */
  public static Reach of(Visits visits, WindowWeights weights, double ceiling) {
    double[] shares = visits.shares();
    IntFunction<State> unreached =
        window ->
            weights.lowestAt(visits.windows().centres(window)) > NEAR_CEILING * ceiling
                ? State.GIVEN_UP
                : State.MISSED;
    return new Reach(
        IntStream.range(0, shares.length)
            .mapToObj(window -> shares[window] > 0 ? State.REACHED : unreached.apply(window))
            .toList());
  }

  /** Returns the reach of production's visits. */
  public static Reach of(Visits visits, Progress progress) {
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
