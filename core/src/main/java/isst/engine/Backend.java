package isst.engine;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;

/** Keeps the walkers, and moves them with a {@link BatchLoop} on each of its workers. */
public interface Backend {
  /** Chooses unfinished points to advance next, and the most steps for each. */
  Map<Integer, Long> affordableSteps(List<RunState> states);

  /** Advances all the walkers of each point through its round, and merges their tallies. */
  Map<Integer, RoundResult> advance(SortedMap<Integer, Round> rounds) throws IOException;
}
