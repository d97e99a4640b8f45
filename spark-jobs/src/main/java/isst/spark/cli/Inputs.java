package isst.spark.cli;

import isst.input.InputException;
import isst.input.InputFiles;
import isst.input.Text;
import isst.spark.store.Folder;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A configuration, and where to find the files that it names: on this machine, among those that
 * spark-submit has shipped, or beside it on a Hadoop file system.
 */
record Inputs(Path configuration, InputFiles files) {
  /** Opens a path, or a URI through a function that opens folders. */
  static Inputs at(String location, Function<String, Folder> folders) {
    Matcher uri =
        Pattern.compile("([a-zA-Z][a-zA-Z0-9+.-]+):(?://([^/]*))?(/.+)").matcher(location);
    try {
      return uri.matches()
          ? remote(uri.group(1), Objects.toString(uri.group(2), ""), uri.group(3), folders)
          : shipped(Path.of(location), Submission.shippedFiles());
    } catch (InvalidPathException e) {
      throw new InputException(Text.quote(location) + " is not a path: " + e.getReason() + ".", e);
    }
  }

  /** Remote files go by paths under /SCHEME:AUTHORITY, so that relative ones resolve as usual. */
  private static Inputs remote(
      String scheme, String authority, String path, Function<String, Folder> folders) {
    Path root = Path.of("/" + scheme + ":" + authority);
    Folder top = folders.apply(scheme + "://" + authority + "/");
    return new Inputs(
        Path.of(root + path),
        file ->
            file.startsWith(root)
                ? top.readInput(root.relativize(file.normalize()).toString())
                : InputFiles.onDisk().find(file));
  }

  /** Shipped files lie side by side, but go by their first places, which the configuration uses. */
  static Inputs shipped(Path given, Map<Path, Path> copies) {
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
        file ->
            InputFiles.onDisk().find(copyOf(file.normalize(), configuration, copies).orElse(file)));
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
