package isst.spark.cli;

import isst.input.InputFiles;
import isst.input.Text;
import isst.spark.run.CancellableCall;
import isst.spark.store.Folder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Whoever has given a command: a shell, or the Python package.
 *
 * @param text what stands for the standard input, unless that is this process's own
 * @param workingFolder from which the paths in that text start
 * @param session the call on a Spark session that the user owns, if there is one
 */
record Caller(Optional<String> text, Path workingFolder, Optional<CancellableCall> session) {
  static final Caller SHELL = new Caller(Optional.empty(), Path.of(""), Optional.empty());

  String input() throws IOException {
    return text.isPresent() ? text.get() : Text.decode(System.in.readNBytes(InputFiles.MAX_BYTES));
  }

  /** Returns a folder, reached with the session's settings or else with the command's. */
  Folder folderAt(String location, SparkOptions options) {
    return session.map(call -> call.folder(location)).orElseGet(() -> options.folder(location));
  }
}
