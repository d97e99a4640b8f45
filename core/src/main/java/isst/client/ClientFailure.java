package isst.client;

/** Another program is missing, has ended, hangs, or has sent nonsense. */
public final class ClientFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Creates the exception from a message that names the program and holds its last output. */
  public ClientFailure(String message) {
    super(message);
  }
}
