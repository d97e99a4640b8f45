package isst.client;

import java.util.List;

/**
 * What a thread's clients may use of the machine.
 *
 * @param gpus the addresses of its GPUs, if it has been given any
 */
public record Allotment(int cores, List<String> gpus) {
  private static final ThreadLocal<Allotment> CURRENT =
      ThreadLocal.withInitial(() -> new Allotment(1, List.of()));

  static Allotment current() {
    return CURRENT.get();
  }

  /** Gives this to the clients that the calling thread takes from now on. */
  public void assign() {
    CURRENT.set(this);
  }
}
