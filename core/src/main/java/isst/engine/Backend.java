package isst.engine;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;

/** Keeps the walkers, and shares each {@link Round#map} among its workers. */
public interface Backend {
  /** Chooses the unfinished points of a sweep to advance next, and a limit on the steps of each. */
  Map<Integer, Long> affordableSteps(List<RunState> states);

  /** Maps all the walkers of each point through its round, and merges their results. */
  Map<Integer, RoundResult> advance(SortedMap<Integer, Round> rounds) throws IOException;
}
