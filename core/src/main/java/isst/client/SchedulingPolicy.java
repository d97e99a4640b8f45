package isst.client;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Puts the calling thread under Linux's SCHED_BATCH policy until this object is closed, so that the
 * thread does not preempt a client on the same core.
 *
 * <p>LAMMPS sends each reply in nine writes, and by default Linux switches to the reading thread
 * after each one. Under SCHED_BATCH the reader waits until the client has finished, which halves
 * the reader's cost per step. Java cannot set a scheduling policy, so this class runs {@code chrt},
 * and does nothing if that program is missing.
 */
public final class SchedulingPolicy implements AutoCloseable {
  private static final Path THIS_THREAD = Path.of("/proc/thread-self");

  /**
   * The index of the scheduling policy in a thread's {@code stat} file, counted from the field
   * after the thread's name.
   */
  private static final int POLICY_FIELD = 38;

  private static final int DEFAULT_POLICY = 0;

  /** The Linux id of the thread, or empty if its policy was not changed. */
  private final Optional<String> thread;

  /** Switches the calling thread to SCHED_BATCH, unless it already has a non-default policy. */
  public SchedulingPolicy() {
    thread = idIfDefaultPolicy();
    thread.ifPresent(id -> set("--batch", id));
  }

  private static Optional<String> idIfDefaultPolicy() {
    try {
      return current() == DEFAULT_POLICY
          ? Optional.of(THIS_THREAD.toRealPath().toFile().getName())
          : Optional.empty();
    } catch (IOException notLinux) {
      return Optional.empty();
    }
  }

  /** Returns Linux's number for the calling thread's scheduling policy. */
  static int current() throws IOException {
    String stat = Files.readString(THIS_THREAD.resolve("stat"), StandardCharsets.ISO_8859_1);
    String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
    return fields.length > POLICY_FIELD ? Integer.parseInt(fields[POLICY_FIELD]) : -1;
  }

  private static void set(String policy, String id) {
    try {
      Subprocesses.awaitExit(
          new ProcessBuilder("chrt", policy, "--pid", "0", id)
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start(),
          1);
    } catch (IOException missing) {
      // Without chrt the run is slower, but its results are the same.
    }
  }

  @Override
  public void close() {
    thread.ifPresent(id -> set("--other", id));
  }
}
