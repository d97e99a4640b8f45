package isst.input;

/** Bad input. The message names the file, line or key, and is shown to the user as it is. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Creates an exception whose message says where the fault is and what is allowed. */
  public InputException(String message) {
    super(message);
  }

  /** Creates an exception with a message for the user, and a cause for debugging. */
  public InputException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Returns an exception that reads {@code file:line: reason}. */
  public static InputException at(String file, int line, String reason) {
    return new InputException(file + ":" + line + ": " + reason);
  }
}
