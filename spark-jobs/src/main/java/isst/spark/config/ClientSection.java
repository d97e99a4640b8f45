package isst.spark.config;

import isst.external.ClientSettings;
import isst.input.InputFiles;
import isst.input.Text;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;

/** Reads the keys that every client has. */
final class ClientSection {
  private final Section section;
  private final InputFiles input;

  /** The originals, by their path in the client's folder. */
  private final SortedMap<String, Path> files = new TreeMap<>();

  ClientSection(Section section, InputFiles input) {
    this.section = section;
    this.input = input;
    if (!section.has("files")) {
      return;
    }
    if (section.get("files").isObject()) {
      Section named = new Section(section.get("files"));
      named.keys().forEach(name -> add(name, named.get(name)));
    } else {
      for (Value item : section.get("files").items()) {
        add(
            staysInside(item.text()) ? item.text() : String.valueOf(item.path().getFileName()),
            item);
      }
    }
  }

  static OptionalDouble timeout(Section section) {
    return section.has("timeout")
        ? OptionalDouble.of(section.read("timeout", Value::positive))
        : OptionalDouble.empty();
  }

  private static boolean staysInside(String name) {
    return name.matches("[^/\\p{Cntrl}]\\P{Cntrl}*")
        && !Arrays.asList(name.split("/", -1)).contains("..");
  }

  /** Adds a file that must exist. */
  void add(String name, Value given) {
    if (!staysInside(name)) {
      throw given.error(Text.quote(name) + " is not a path inside the client's folder.");
    }
    Path file = MoleculeSection.existing(given, input);
    Path earlier = files.putIfAbsent(Path.of(name).normalize().toString(), file);
    if (earlier != null && !earlier.normalize().equals(file.normalize())) {
      throw given.error(
          "two files would be called " + Text.quote(name) + " in the client's folder.");
    }
  }

  /** Adds the file that a word names in a folder, if there is one, and returns it if it is new. */
  Optional<Path> addIfFound(String word, Path folder) {
    try {
      if (staysInside(word) && input.find(folder.resolve(word)).isPresent()) {
        Path name = Path.of(word).normalize();
        Path file = folder.resolve(name);
        return files.putIfAbsent(name.toString(), file) == null
            ? Optional.of(file)
            : Optional.empty();
      }
    } catch (InvalidPathException notAName) {
      // Most words are not.
    }
    return Optional.empty();
  }

  /** Records the files with their places, which a stored job's absolute paths would not show. */
  ClientSettings finish() {
    Map<String, byte[]> contents = new TreeMap<>();
    Map<String, String> recorded = new TreeMap<>();
    files.forEach(
        (name, file) -> {
          contents.put(name, input.find(file).orElseThrow());
          recorded.put(name, file.toString());
        });
    section.record("files", recorded);
    return new ClientSettings(contents, timeout(section));
  }
}
