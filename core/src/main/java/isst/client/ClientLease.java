package isst.client;

import org.jspecify.annotations.Nullable;

/** One thread's exclusive use of a client, which is acquired only when it is first needed. */
public final class ClientLease implements AutoCloseable {
  private final Launch launch;
  private @Nullable Client client;

  /** Creates a lease that holds no client yet. */
  public ClientLease(Launch launch) {
    this.launch = launch;
  }

  /**
   * Returns the client, acquiring it on the first call. Later calls return the same one until the
   * lease is closed.
   */
  public Client client() {
    if (client == null) {
      client = Clients.acquire(launch);
    }
    return client;
  }

  @Override
  public void close() {
    if (client != null) {
      Clients.release(client);
      client = null;
    }
  }
}
