package isst.spark.cli;

import isst.input.InputException;
import isst.input.Text;
import isst.spark.config.Locations;
import isst.spark.store.Folder;
import isst.spark.store.HadoopFiles;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * A configuration, and where to find the files that it names: on this machine, among those that
 * spark-submit has shipped, or on a Hadoop file system.
 */
record Inputs(Path configuration, HadoopFiles files) {
  /** Opens a path or a URI, with a function that opens folders. */
  static Inputs at(String location, Function<String, Folder> folders) {
    try {
      return shipped(Locations.pathOf(location), Submission.shippedFiles(), folders);
    } catch (InvalidPathException e) {
      throw new InputException(Text.quote(location) + " is not a path: " + e.getReason() + ".", e);
    }
  }

  /** Shipped files lie side by side, but go by their first places, which the configuration uses. */
  private static Inputs shipped(
      Path given, Map<Path, Path> copies, Function<String, Folder> folders) {
    Path configuration =
        copies.keySet().stream()
            .filter(
                original ->
                    original.endsWith(given.normalize())
                        || given.normalize().equals(copies.get(original)))
            .findFirst()
            .orElse(given);
    return new Inputs(
        configuration,
        new HadoopFiles(
            folders, file -> copyOf(file.normalize(), configuration, copies).orElse(file)));
  }

  private static Optional<Path> copyOf(Path file, Path configuration, Map<Path, Path> copies) {
    // A configuration may also name its files with no folder, wherever they were.
    return Optional.ofNullable(copies.get(file))
        .or(
            () ->
                copies.values().stream()
                    .filter(copy -> configuration.resolveSibling(copy).equals(file))
                    .findFirst());
  }
}
