package isst.spark.output;

import java.util.List;

/** What a run has found, which is either a sweep's results or those of fits by group. */
public sealed interface Conclusion permits SweepResults, GroupSummary {
  /** Returns the messages of the warnings. */
  List<String> warnings();
}
