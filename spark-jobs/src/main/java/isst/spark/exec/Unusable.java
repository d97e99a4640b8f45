package isst.spark.exec;

/** The machines are not set up for the run, so that no retry would help. */
public final class Unusable extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Creates the exception from a message that names the cure. */
  public Unusable(String message) {
    super(message);
  }
}
