package isst.client;

import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.TimeUnit;

/** This JVM's clients. One that is given back waits for the next round, as starting one is slow. */
public final class Clients {
  /** Longer than any round that the run chooses. */
  private static final long IDLE_SECONDS = 300;

  private static final Set<Client> ALL = ConcurrentHashMap.newKeySet();

  /** The latest first. */
  private static final Deque<Idle> IDLE = new ConcurrentLinkedDeque<>();

  /** One spell of waiting, which is not equal to the same client's next. */
  private static final class Idle {
    final Client client;

    Idle(Client client) {
      this.client = client;
    }

    void dismiss() {
      if (IDLE.remove(this)) {
        client.dismiss();
      }
    }
  }

  static {
    try {
      Runtime.getRuntime().addShutdownHook(new Thread(Clients::endAll, "isst-clients"));
    } catch (IllegalStateException alreadyShuttingDown) {
      // After Ctrl-C, a run with no clients first comes here as it ends.
    }
  }

  private Clients() {}

  static Client take(Launch launch) {
    Allotment allotment = Allotment.current();
    for (Idle idle : List.copyOf(IDLE)) {
      Client client = idle.client;
      if (client.launch.equals(launch) && client.allotment.equals(allotment) && IDLE.remove(idle)) {
        return client;
      }
    }
    Client client = new Client(launch, allotment);
    ALL.add(client);
    return client;
  }

  static void giveBack(Client client) {
    if (!client.isAlive()) {
      client.kill();
      return;
    }
    Idle idle = new Idle(client);
    IDLE.addFirst(idle);
    CompletableFuture.delayedExecutor(IDLE_SECONDS, TimeUnit.SECONDS).execute(idle::dismiss);
    // The points of a sweep may each have their own.
    IDLE.stream()
        .skip(2L * Runtime.getRuntime().availableProcessors())
        .toList()
        .forEach(Idle::dismiss);
  }

  static void forget(Client client) {
    ALL.remove(client);
  }

  /** Ends the clients that no thread is using. */
  public static void endIdle() {
    List.copyOf(IDLE).parallelStream().forEach(Idle::dismiss);
  }

  private static void endAll() {
    endIdle();
    ALL.forEach(Client::kill);
  }
}
