package isst.model.graph;

import java.util.function.UnaryOperator;

/** Says that formulas expand past a limit. It is thrown where the formula at fault is not known. */
public final class TooLarge extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String reason;
  private final boolean isLocated;

  /** Creates an exception for a limit on some kind of thing. */
  public TooLarge(int limit, String what) {
    this("the formulas expand to more than " + limit + " " + what + ".", false);
  }

  private TooLarge(String reason, boolean isLocated) {
    super(reason);
    this.reason = reason;
    this.isLocated = isLocated;
  }

  /** Returns this with a place added to its reason, unless it already has one. */
  public TooLarge located(UnaryOperator<String> place) {
    return isLocated ? this : new TooLarge(place.apply(reason), true);
  }

  /** What is too large, and where. */
  public String reason() {
    return reason;
  }
}
