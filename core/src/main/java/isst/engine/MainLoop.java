package isst.engine;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** The main loop, which advances one experiment, or all the points of a sweep, round by round. */
public final class MainLoop {
  private MainLoop() {}

  /** Is notified after each round has been added to the states. */
  public interface Listener {
    /** May store a checkpoint, write tables, or show progress. */
    void roundEnded(List<RunState> states) throws IOException;
  }

  /**
   * Runs every point to its end, replacing its state in the list as it goes.
   *
   * @throws isst.ensemble.Divergence if a walker that the run needs has diverged
   */
  public static void run(List<RunState> states, Backend backend, Listener listener)
      throws IOException {
    while (!states.stream().allMatch(RunState::isFinished)) {
      SortedMap<Integer, Round> rounds = new TreeMap<>();
      backend
          .affordableSteps(states)
          .forEach((point, steps) -> rounds.put(point, states.get(point).nextRound(steps)));

      // Map: move the walkers. Reduce: merge what they found.
      Map<Integer, RoundResult> results = backend.advance(rounds);

      rounds.forEach(
          (point, round) -> {
            RunState state = states.get(point).plus(round, requireNonNull(results.get(point)));
            states.set(point, state.adapted());
          });
      listener.roundEnded(states);
    }
  }
}
