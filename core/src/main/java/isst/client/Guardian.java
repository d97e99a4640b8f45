package isst.client;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A small process that ends a client and deletes its folders once its pipe from this JVM closes.
 * The kernel closes that pipe even after kill -9, when no code of isst's can run.
 */
final class Guardian {
  /** Nothing of the user's is in the script. A negative id names the client's process group. */
  private static final String SCRIPT =
      """
      trap '' HUP INT TERM
      read -r pid
      read -r nothing
      [ -z "$pid" ] || kill -s KILL -- "-$pid" "$pid"
      rm -rf -- "$@" || { sleep 1; rm -rf -- "$@"; }
      """;

  private static final long PATIENCE_SECONDS = 10;

  private final Process process;

  /** Starts to guard some folders, which need not exist yet. */
  Guardian(Path... folders) throws IOException {
    List<String> command = new ArrayList<>(List.of("/bin/sh", "-c", SCRIPT, "isst-guardian"));
    Stream.of(folders).map(Path::toString).forEach(command::add);
    process =
        new ProcessBuilder(Programs.inOwnSession(command))
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
  }

  void watch(Process client) throws IOException {
    process.getOutputStream().write((client.pid() + "\n").getBytes(StandardCharsets.US_ASCII));
    process.getOutputStream().flush();
  }

  /** Has it do its work, and waits for that. */
  void release() {
    try {
      process.getOutputStream().close();
    } catch (IOException alreadyGone) {
      return;
    }
    Programs.awaitExit(process, PATIENCE_SECONDS);
  }
}
