package isst.client;

import java.util.List;

/**
 * The cores and GPUs that the external programs started by one thread may use.
 *
 * @param gpus the addresses of the GPUs assigned to the thread, or an empty list
 */
public record ClientResources(int cores, List<String> gpus) {
  private static final ThreadLocal<ClientResources> CURRENT =
      ThreadLocal.withInitial(() -> new ClientResources(1, List.of()));

  static ClientResources current() {
    return CURRENT.get();
  }

  /** Assigns these resources to every client that the calling thread acquires from now on. */
  public void assign() {
    CURRENT.set(this);
  }
}
