package isst.client;

import isst.input.InputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Lets the threads that move a task's batches ask a client together. Each waits until all have a
 * request, or have left. The first of them then sends all the requests as one, to its own client.
 */
public final class Gathering {
  private static final ThreadLocal<@Nullable Member> CURRENT = new ThreadLocal<>();

  /** The requests that wait, by the number of their member. */
  private final SortedMap<Integer, Request> waiting = new TreeMap<>();

  private int members;

  private record Request(double[] numbers, CompletableFuture<double[]> reply) {}

  /** A thread's part in a gathering. Close it when the thread will ask no more. */
  public final class Member implements AutoCloseable {
    private final int number;

    private Member(int number) {
      this.number = number;
    }

    private double[] ask(double[] numbers, UnaryOperator<List<double[]>> client) {
      Request own = new Request(numbers, new CompletableFuture<>());
      List<Request> all = awaitTurn(number, own);
      if (!all.isEmpty()) {
        answer(all, client);
        wake();
      }
      try {
        return own.reply.join();
      } catch (CompletionException e) {
        throw e.getCause() instanceof RuntimeException cause ? cause : e;
      }
    }

    @Override
    public void close() {
      CURRENT.remove();
      leave();
    }
  }

  /** Creates a gathering, which so many threads must join. */
  public Gathering(int members) {
    this.members = members;
  }

  /** Makes this thread the member with a number, which fixes its place in each joint request. */
  public Member join(int number) {
    Member member = new Member(number);
    CURRENT.set(member);
    return member;
  }

  /**
   * Returns the reply to a request, which is sent with those of this thread's gathering, if any.
   *
   * @param client answers several requests in one call
   */
  public static double[] ask(double[] numbers, UnaryOperator<List<double[]>> client) {
    Member member = CURRENT.get();
    return member == null
        ? client.apply(Collections.singletonList(numbers)).get(0)
        : member.ask(numbers, client);
  }

  /** Returns the requests that this member must send, or none once another has answered it. */
  private synchronized List<Request> awaitTurn(int number, Request own) {
    waiting.put(number, own);
    if (waiting.size() == members) {
      notifyAll();
    }
    while (!own.reply.isDone()) {
      if (waiting.size() == members && waiting.firstKey() == number) {
        List<Request> all = new ArrayList<>(waiting.values());
        waiting.clear();
        return all;
      }
      try {
        wait();
      } catch (InterruptedException e) {
        waiting.remove(number);
        Thread.currentThread().interrupt();
        throw new CancellationException("The run was interrupted.");
      }
    }
    return List.of();
  }

  private static void answer(List<Request> requests, UnaryOperator<List<double[]>> client) {
    try {
      List<double[]> replies = client.apply(requests.stream().map(Request::numbers).toList());
      for (int i = 0; i < replies.size(); i++) {
        requests.get(i).reply.complete(replies.get(i));
      }
    } catch (RuntimeException failure) {
      if (failure instanceof InputException && requests.size() > 1) {
        // The user's function has raised an exception, which only some walkers may have caused.
        requests.forEach(request -> answer(List.of(request), client));
      } else {
        requests.forEach(request -> request.reply.completeExceptionally(failure));
      }
    }
  }

  private synchronized void wake() {
    notifyAll();
  }

  private synchronized void leave() {
    members--;
    notifyAll();
  }
}
