package isst.diagnostics;

import java.util.Locale;

/** The two things that users want from a run. Each gets a {@link Verdict}. */
public enum Answer {
  AVERAGES,
  LOG_Z;

  /** The name in manifest.json. */
  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }
}
