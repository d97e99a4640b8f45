package isst.diagnostics;

import java.util.Locale;

/** Whether an {@link Answer} can be used. A later constant is worse than an earlier one. */
public enum Verdict {
  /** The run has no such answer. */
  NONE,
  /** No check has found a reason to doubt the values or their errors. */
  SOUND,
  /** A warning says why the values may be wrong by more than their errors. */
  DOUBTFUL;

  /** The word in the tables and in manifest.json. */
  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }
}
