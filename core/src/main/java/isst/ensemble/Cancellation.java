package isst.ensemble;

import java.util.concurrent.CancellationException;

/** Stops a task whose thread has been interrupted. */
public final class Cancellation {
  private Cancellation() {}

  /** Throws {@link CancellationException} if this thread has been interrupted. */
  public static void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("The run was interrupted.");
    }
  }
}
