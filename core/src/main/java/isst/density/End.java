package isst.density;

/** One end of the ladder. */
public enum End {
  HOT,
  COLD;

  /** Returns the index of the node at this end of a ladder. */
  public int nodeOf(Ladder ladder) {
    return this == HOT ? 0 : ladder.size() - 1;
  }
}
