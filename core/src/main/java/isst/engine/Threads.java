package isst.engine;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;

/** A map and a reduce on so many threads of this process. */
public record Threads(int count) {
  /**
   * Runs one or more tasks, and merges their results in the order of finishing, so that a failure
   * is seen at once. No task is still running when this returns or throws.
   *
   * @param isFinal whether a merged result makes the other tasks pointless
   * @throws CancellationException if this thread is interrupted; the interrupt stays set
   */
  public <T> T mapReduce(List<Callable<T>> tasks, BinaryOperator<T> merge, Predicate<T> isFinal)
      throws IOException {
    ExecutorService pool = Executors.newFixedThreadPool(count, task -> new Thread(task, "isst"));
    try {
      CompletionService<T> results = new ExecutorCompletionService<>(pool);
      tasks.forEach(results::submit);
      T merged = results.take().get();
      for (int done = 1; done < tasks.size() && !isFinal.test(merged); done++) {
        merged = merge.apply(merged, results.take().get());
      }
      return merged;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("The run was interrupted.");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException cause) {
        throw cause;
      }
      throw e.getCause() instanceof RuntimeException cause
          ? cause
          : new CompletionException(e.getCause());
    } finally {
      stop(pool);
    }
  }

  /** Waits for the threads, which stop within a step, so that none writes walkers later. */
  private static void stop(ExecutorService pool) {
    pool.shutdownNow();
    boolean interrupted = Thread.interrupted();
    try {
      pool.awaitTermination(Long.MAX_VALUE, TimeUnit.SECONDS);
    } catch (InterruptedException again) {
      interrupted = true;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
