package isst.client;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the external programs that one thread starts may use. Threads that it starts inherit this.
 *
 * @param gpus the addresses of the GPUs assigned to the thread, or an empty list
 * @param python the interpreter of the notebook that began the run, if one did
 */
public record ClientResources(int cores, List<String> gpus, Optional<String> python) {
  private static final ThreadLocal<@Nullable ClientResources> CURRENT =
      new InheritableThreadLocal<>();

  /** Returns this thread's resources, which by default are one core. */
  public static ClientResources current() {
    return Objects.requireNonNullElse(
        CURRENT.get(), new ClientResources(1, List.of(), Optional.empty()));
  }

  /** Assigns these resources to every client that the calling thread acquires from now on. */
  public void assign() {
    CURRENT.set(this);
  }
}
