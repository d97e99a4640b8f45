package isst.client;

/** Thrown when an external program is missing, has exited, hangs, or has sent an invalid reply. */
public final class ClientFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Creates the exception from a message that names the program and holds its last output. */
  public ClientFailure(String message) {
    super(message);
  }
}
