package isst.spark.run;

import isst.spark.exec.Forecast;
import isst.spark.store.Folder;
import java.io.IOException;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * The front end of one call to the library, which another thread may cancel.
 *
 * <p>The work runs on a thread of its own, while the caller waits. So an interrupt cannot break off
 * a commit or the release of the lock, and the caller's Spark properties are inherited unchanged.
 */
public final class CancellableCall implements FrontEnd {
  private static final long POLL_MILLISECONDS = 100;

  private final JavaSparkContext spark;

  /** Marks this call's Spark jobs, so that no others are cancelled. */
  private final String tag = "isst-" + UUID.randomUUID();

  private volatile boolean cancelled;

  /** Prepares a call on a context that the caller owns. */
  public CancellableCall(JavaSparkContext spark) {
    this.spark = spark;
  }

  /** Returns the folder at a path or a URI, reached with the context's settings. */
  public Folder folder(String location) {
    return Folder.at(location, spark.hadoopConfiguration());
  }

  /** Asks the work to stop, and returns at once. */
  public void cancel() {
    cancelled = true;
  }

  /**
   * Does the work, and returns only once it has ended. An interrupt cancels it, and stays set.
   *
   * @throws CancellationException if the work was cancelled before it finished
   */
  public <T> T run(Work<T> work) throws IOException {
    FutureTask<T> task = new FutureTask<>(() -> work.run(this));
    new Thread(task, "isst-driver").start();
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return task.get(POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
          interrupted = true;
          cancel();
        } catch (TimeoutException e) {
          // This is repeated, because Spark does not cancel a job that is submitted afterwards.
          if (cancelled && !spark.sc().isStopped()) {
            spark.sc().cancelJobsWithTag(tag);
          }
        }
      }
    } catch (ExecutionException e) {
      Throwable failure = cancelled ? cancellation().initCause(e.getCause()) : e.getCause();
      return ExceptionUtils.rethrow(failure);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  @Override
  public JavaSparkContext spark(String runName) {
    stopIfCancelled();
    spark.sc().addJobTag(tag);
    spark.sc().setInterruptOnCancel(true);
    return spark;
  }

  @Override
  public void starting(Forecast forecast) {
    stopIfCancelled();
  }

  @Override
  public boolean wasInterrupted() {
    return cancelled;
  }

  private void stopIfCancelled() {
    if (cancelled) {
      throw cancellation();
    }
  }

  private static CancellationException cancellation() {
    return new CancellationException("The run was cancelled.");
  }
}
