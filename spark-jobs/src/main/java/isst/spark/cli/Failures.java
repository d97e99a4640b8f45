package isst.spark.cli;

import isst.input.InputException;
import isst.spark.run.Reasons;
import java.io.PrintWriter;

/** Says why a command failed, with a stack trace only if the fault is isst's own. */
final class Failures {
  private Failures() {}

  /** Prints the reason, and returns the exit status. */
  static int report(Throwable failure, PrintWriter err) {
    if (failure instanceof Interrupted) {
      return 1;
    }
    Reasons.of(failure)
        .ifPresentOrElse(
            reason -> err.println("error: " + reason), () -> failure.printStackTrace(err));
    if (failure instanceof InputException) {
      return 2;
    }
    for (Throwable advice : failure.getSuppressed()) {
      if (advice instanceof Advice) {
        err.println(advice.getMessage());
      }
    }
    return 1;
  }

  /** Ends the process if one of Spark's threads runs out of memory, as the job would then hang. */
  static void haltOnLostThreads(PrintWriter err) {
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, failure) -> {
          if (failure instanceof OutOfMemoryError) {
            try {
              report(failure, err);
            } finally {
              Runtime.getRuntime().halt(1);
            }
          }
          failure.printStackTrace(err);
        });
  }

  /** What to do next, to be attached to a failure. */
  static final class Advice extends Exception {
    private static final long serialVersionUID = 1;

    Advice(String sentence) {
      super(sentence, null, false, false);
    }
  }

  /** A failure that an interrupt caused, of which the user has been told. */
  static final class Interrupted extends RuntimeException {
    private static final long serialVersionUID = 1;
  }
}
