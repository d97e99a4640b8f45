package isst.client;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A shell process that kills a client and deletes its folders when the pipe from this JVM closes.
 * The kernel closes that pipe even if the JVM is killed with SIGKILL and can run no code.
 */
final class Watchdog {
  /**
   * The script contains no user input. Killing the negated id kills the client's whole process
   * group.
   */
  private static final String SCRIPT =
      """
      trap '' HUP INT TERM
      read -r pid
      read -r nothing
      [ -z "$pid" ] || kill -s KILL -- "-$pid" "$pid"
      rm -rf -- "$@" || { sleep 1; rm -rf -- "$@"; }
      """;

  private static final long WAIT_SECONDS = 10;

  private final Process process;

  /** Starts the watchdog with the folders that it must delete, which need not exist yet. */
  Watchdog(Path... folders) throws IOException {
    List<String> command = new ArrayList<>(List.of("/bin/sh", "-c", SCRIPT, "isst-guardian"));
    Stream.of(folders).map(Path::toString).forEach(command::add);
    process =
        new ProcessBuilder(Subprocesses.inOwnSession(command))
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
  }

  void watch(Process client) throws IOException {
    process.getOutputStream().write((client.pid() + "\n").getBytes(StandardCharsets.US_ASCII));
    process.getOutputStream().flush();
  }

  /** Closes the pipe, and waits for the watchdog to kill the client and delete the folders. */
  void cleanUp() {
    try {
      process.getOutputStream().close();
    } catch (IOException alreadyGone) {
      return;
    }
    Subprocesses.awaitExit(process, WAIT_SECONDS);
  }
}
