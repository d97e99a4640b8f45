package isst.experiment;

/** What has been learned from a pass, and where the run goes next. */
public record Adaptation(Tuning tuning, Next next) {
  /** The pass that follows. */
  public enum Next {
    /** The first pass of the phase before this one. */
    BACK,
    /** Another pass of this phase. */
    AGAIN,
    /** The first pass of the next phase. */
    ONWARD
  }

  /** Creates the outcome of a pass whose phase either repeats or is done. */
  public Adaptation(Tuning tuning, boolean repeats) {
    this(tuning, repeats ? Next.AGAIN : Next.ONWARD);
  }

  public static Adaptation done(Tuning tuning) {
    return new Adaptation(tuning, Next.ONWARD);
  }

  public static Adaptation again(Tuning tuning) {
    return new Adaptation(tuning, Next.AGAIN);
  }

  public static Adaptation back(Tuning tuning) {
    return new Adaptation(tuning, Next.BACK);
  }

  /** Whether the phase needs another pass. */
  public boolean repeats() {
    return next == Next.AGAIN;
  }
}
