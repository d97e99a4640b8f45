package isst.client;

import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.TimeUnit;

/**
 * The pool of this JVM's clients. A released client keeps running for the next round, because
 * starting one is slow.
 */
public final class Clients {
  /** How long an idle client is kept. This is longer than any round whose length isst chooses. */
  private static final long IDLE_SECONDS = 300;

  private static final Set<Client> ALL = ConcurrentHashMap.newKeySet();

  /** The idle clients, most recently released first. */
  private static final Deque<Idle> IDLE = new ConcurrentLinkedDeque<>();

  /**
   * One idle period of a client. It is compared by identity, so the timer of an earlier period
   * cannot stop a client that has been reused since.
   */
  private static final class Idle {
    final Client client;

    Idle(Client client) {
      this.client = client;
    }

    void quit() {
      if (IDLE.remove(this)) {
        client.quit();
      }
    }
  }

  static {
    try {
      Runtime.getRuntime().addShutdownHook(new Thread(Clients::endAll, "isst-clients"));
    } catch (IllegalStateException alreadyShuttingDown) {
      // After Ctrl-C, a run that used no client loads this class only during shutdown, and has
      // nothing to clean up.
    }
  }

  private Clients() {}

  static Client acquire(Launch launch) {
    ClientResources resources = ClientResources.current();
    for (Idle idle : List.copyOf(IDLE)) {
      Client client = idle.client;
      if (client.launch.equals(launch) && client.resources.equals(resources) && IDLE.remove(idle)) {
        return client;
      }
    }
    Client client = new Client(launch, resources);
    ALL.add(client);
    return client;
  }

  static void release(Client client) {
    if (!client.isAlive()) {
      client.kill();
      return;
    }
    Idle idle = new Idle(client);
    IDLE.addFirst(idle);
    CompletableFuture.delayedExecutor(IDLE_SECONDS, TimeUnit.SECONDS).execute(idle::quit);
    // Keep at most two idle clients per core, since each point of a sweep may start its own.
    IDLE.stream()
        .skip(2L * Runtime.getRuntime().availableProcessors())
        .toList()
        .forEach(Idle::quit);
  }

  static void forget(Client client) {
    ALL.remove(client);
  }

  /** Ends the clients that no thread is using. */
  public static void endIdle() {
    List.copyOf(IDLE).parallelStream().forEach(Idle::quit);
  }

  private static void endAll() {
    endIdle();
    ALL.forEach(Client::kill);
  }
}
