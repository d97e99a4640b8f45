package isst.spark.config;

import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lets a URI go by a path under /SCHEME:AUTHORITY, so that relative paths resolve as usual. */
public final class Locations {
  private static final Pattern URI =
      Pattern.compile("(?s)([a-zA-Z][a-zA-Z0-9+.-]+):(?://([^/]*))?(/.*)");
  private static final Pattern REMOTE =
      Pattern.compile("(?s)/([a-zA-Z][a-zA-Z0-9+.-]+):([^/]*)(/.*)?");

  private Locations() {}

  /** Returns the path of a location, which is a path or a URI. */
  public static Path pathOf(String location) {
    Matcher uri = URI.matcher(location);
    if (!uri.matches()) {
      return Path.of(location);
    }
    String root = "/" + uri.group(1) + ":" + Objects.toString(uri.group(2), "");
    return Path.of((uri.group(1).equals("file") ? "" : root) + uri.group(3));
  }

  /** Returns the URI that a path stands for, unless it is on this machine. */
  public static Optional<String> remoteUriOf(Path path) {
    Matcher remote = REMOTE.matcher(path.normalize().toString());
    return remote.matches()
        ? Optional.of(
            remote.group(1) + "://" + remote.group(2) + Objects.toString(remote.group(3), "/"))
        : Optional.empty();
  }

  /** Returns the URI of any path. */
  public static String uriOf(Path path) {
    return remoteUriOf(path).orElseGet(() -> "file:" + path.toAbsolutePath());
  }

  /** Returns a path as a user would write it. */
  public static String shown(Path path) {
    return remoteUriOf(path).orElseGet(path::toString);
  }
}
