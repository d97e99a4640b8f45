package isst.spark.cli;

import isst.spark.run.CancellableCall;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Optional;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * One command on a PySpark session. Python calls it through Py4J, so it is public, but it is no
 * part of the library. No method waits, so an interrupt seldom breaks off a call to Java.
 */
public final class SessionCall {
  private final CancellableCall call;
  private final StringWriter messages = new StringWriter();

  /** Prepares a call on a context, which is neither reconfigured nor stopped. */
  public SessionCall(JavaSparkContext spark) {
    call = new CancellableCall(spark);
  }

  /** Starts a {@link Request}. Its thread inherits the caller's job group and scheduler pool. */
  public void start(String request) {
    Thread thread =
        new Thread(
            () -> Request.answer(request, Optional.of(call), new PrintWriter(messages)),
            "isst-call");
    thread.setDaemon(true);
    thread.start();
  }

  /** Returns the messages since the last call. */
  public String newMessages() {
    StringBuffer buffer = messages.getBuffer();
    String text = buffer.toString();
    buffer.delete(0, text.length());
    return text;
  }

  /** Asks the run to stop. It has stopped once its messages have ended. */
  public void cancel() {
    call.cancel();
  }
}
