package isst.spark.cli;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.apache.hadoop.fs.FileSystem;
import picocli.CommandLine.Command;

/** The engine that the calls of one Python process share, so that the JIT's work is done once. */
@Command(name = "serve", hidden = true, description = "Answer each line of the standard input.")
final class ServeCommand extends Subcommand {
  @Override
  public Integer call() throws IOException {
    BufferedReader in =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      Request.answer(line, Optional.empty(), command().getErr());
      // Hadoop would keep each file system with its first settings, whatever the next request has.
      FileSystem.closeAll();
    }
    return 0;
  }
}
