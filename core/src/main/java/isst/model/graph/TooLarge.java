package isst.model.graph;

import java.util.function.UnaryOperator;

/**
 * Thrown when formulas expand past a size limit. The thrower does not know which formula is at
 * fault, so a caller adds that with {@link #located}.
 */
public final class TooLarge extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String reason;
  private final boolean isLocated;

  /** Creates an exception for a limit on the number of {@code what}, such as "operations". */
  public TooLarge(int limit, String what) {
    this("the formulas expand to more than " + limit + " " + what + ".", false);
  }

  private TooLarge(String reason, boolean isLocated) {
    super(reason);
    this.reason = reason;
    this.isLocated = isLocated;
  }

  /** Returns this exception with a source location added to its message, unless it has one. */
  public TooLarge located(UnaryOperator<String> addLocation) {
    return isLocated ? this : new TooLarge(addLocation.apply(reason), true);
  }

  /** The message, which says what is too large and, if known, in which formula. */
  public String reason() {
    return reason;
  }
}
