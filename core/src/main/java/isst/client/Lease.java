package isst.client;

import org.jspecify.annotations.Nullable;

/** One thread's use of a client, which is not started before it is needed. */
public final class Lease implements AutoCloseable {
  private final Launch launch;
  private @Nullable Client client;

  /** Creates a lease that holds no client yet. */
  public Lease(Launch launch) {
    this.launch = launch;
  }

  /** Returns the client, which is the same until this is closed. */
  public Client client() {
    if (client == null) {
      client = Clients.take(launch);
    }
    return client;
  }

  @Override
  public void close() {
    if (client != null) {
      Clients.giveBack(client);
      client = null;
    }
  }
}
