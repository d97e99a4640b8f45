package isst.input;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Where input files come from. Readers use this and never the disk, so that a run can keep its
 * inputs and read them again on an executor, or after the originals have changed.
 */
public interface InputFiles {
  /** The largest input file, in bytes. */
  int MAX_BYTES = 64 << 20;

  /** Returns the file's bytes, or nothing if there is no such file. */
  Optional<byte[]> find(Path file);

  /**
   * Returns the bytes of a table that {@link DataTable#read} can read. A source that can read
   * Parquet, or a folder of parts, gives those as a {@link CellTable}.
   */
  default Optional<byte[]> table(Path place) {
    return find(place);
  }

  /** Returns the file's text, decoded by {@link Text#decode}. */
  default String text(Path file) {
    return Text.decode(find(file).orElseThrow(() -> new InputException(file + ": no such file")));
  }

  /**
   * Returns a fact that only running the user's code can give. A run keeps it under a name, like a
   * file, so that reading the stored run runs no code.
   */
  default byte[] derived(String name, Supplier<byte[]> code) {
    return code.get();
  }

  /** Returns a source that reads from the local file system. */
  static InputFiles onDisk() {
    return file -> {
      if (!Files.exists(file) || Files.isDirectory(file)) {
        return Optional.empty();
      }
      try (InputStream in = Files.newInputStream(file)) {
        byte[] bytes = in.readNBytes(MAX_BYTES + 1);
        if (bytes.length > MAX_BYTES) {
          throw new InputException(file + ": an input file may hold 64 MiB at most");
        }
        return Optional.of(bytes);
      } catch (IOException e) {
        throw new InputException(file + ": cannot be read (" + e + ")", e);
      }
    };
  }

  /** Reads a file that is shipped in the jar, by its path from the package of {@code owner}. */
  static byte[] resource(Class<?> owner, String name) {
    try (InputStream in = Objects.requireNonNull(owner.getResourceAsStream(name), name)) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
