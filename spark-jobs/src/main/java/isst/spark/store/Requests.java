package isst.spark.store;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.commons.lang3.function.FailableConsumer;

/** Makes many requests of a file system at once, as each may take tens of milliseconds. */
final class Requests {
  private static final int AT_ONCE = 32;

  private static final ThreadPoolExecutor THREADS =
      new ThreadPoolExecutor(
          AT_ONCE,
          AT_ONCE,
          1,
          TimeUnit.MINUTES,
          new LinkedBlockingQueue<>(),
          task -> {
            Thread thread = new Thread(task, "isst-requests");
            thread.setDaemon(true);
            return thread;
          });

  static {
    THREADS.allowCoreThreadTimeOut(true);
  }

  private Requests() {}

  /** Does something with each item, and then throws the first failure. */
  static <T> void forEach(List<T> items, FailableConsumer<T, IOException> action)
      throws IOException {
    List<Callable<T>> requests = new ArrayList<>();
    for (T item : items) {
      requests.add(
          () -> {
            action.accept(item);
            return item;
          });
    }
    try {
      for (Future<T> request : THREADS.invokeAll(requests)) {
        request.get();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    } catch (ExecutionException e) {
      ExceptionUtils.rethrow(e.getCause());
    }
  }
}
