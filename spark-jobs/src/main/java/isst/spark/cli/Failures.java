package isst.spark.cli;

import isst.client.ClientFailure;
import isst.ensemble.Divergence;
import isst.input.InputException;
import isst.spark.exec.Unusable;
import java.io.IOException;
import java.io.PrintWriter;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.SparkException;

/** Says why a command failed, with a stack trace only if the fault is isst's own. */
final class Failures {
  private Failures() {}

  /** Prints the reason, and returns the exit status. */
  static int report(Throwable failure, PrintWriter err) {
    if (failure instanceof InputException) {
      err.println("error: " + failure.getMessage());
      return 2;
    }
    Throwable root = ExceptionUtils.getRootCause(failure);
    if (failure instanceof Interrupted) {
      return 1;
    } else if (root instanceof OutOfMemoryError) {
      err.println(
          "error: out of memory. Give Java more, with ISST_JAVA_OPTS=-Xmx8g or spark-submit"
              + " --driver-memory; isst check estimates the need.");
    } else if (failure instanceof Divergence
        || failure instanceof Unusable
        || failure instanceof ClientFailure
        || failure instanceof IOException) {
      err.println("error: " + failure.getMessage());
    } else if (failure instanceof SparkException) {
      String where =
          root == failure || root instanceof IOException || root.getStackTrace().length == 0
              ? ""
              : " at " + root.getStackTrace()[0];
      err.println(
          "error: Spark gave up: " + root.toString().lines().findFirst().orElse("") + where);
    } else {
      failure.printStackTrace(err);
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
