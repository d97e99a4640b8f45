package isst;

import isst.engine.RunState;
import isst.results.Findings;
import java.util.List;
import java.util.Map;

/**
 * Lets the Spark module create {@link Results}, whose constructor is hidden because it takes
 * internal types. This class is internal too, and may change.
 */
public final class ResultsFactory {
  private ResultsFactory() {}

  /** Returns the results of one point of a job. */
  public static Results of(
      RunState state,
      Findings found,
      List<Findings.Warning> aboutInput,
      Map<String, String> labels) {
    return new Results(state, found, aboutInput, labels);
  }
}
