package isst.ensemble;

/**
 * A walker's energy has stopped being finite. Runs are deterministic, so a retry would fail again.
 */
public final class Divergence extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Creates the exception from a message that names the walker, the step and the cure. */
  public Divergence(String message) {
    super(message);
  }
}
