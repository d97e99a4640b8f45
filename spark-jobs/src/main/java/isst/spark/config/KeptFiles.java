package isst.spark.config;

import isst.input.InputException;
import isst.input.InputFiles;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/**
 * A job's copies of its input files.
 *
 * @param source where a new job gets them. A stored job has none, and so runs no code when read.
 */
record KeptFiles(Map<String, byte[]> copies, Optional<InputFiles> source) implements InputFiles {
  @Override
  public Optional<byte[]> find(Path file) {
    return keep(file, InputFiles::find);
  }

  @Override
  public Optional<byte[]> table(Path place) {
    return keep(place, InputFiles::table);
  }

  private Optional<byte[]> keep(Path file, BiFunction<InputFiles, Path, Optional<byte[]>> reader) {
    String path = file.toString();
    if (source.isPresent()) {
      Optional<byte[]> bytes = reader.apply(source.get(), file);
      bytes.ifPresent(found -> copies.put(path, found));
      return bytes;
    }
    return Optional.ofNullable(copies.get(path))
        .or(
            () ->
                copies.entrySet().stream()
                    .filter(each -> Value.inAscii(each.getKey()).equals(Value.inAscii(path)))
                    .map(Map.Entry::getValue)
                    .findFirst());
  }

  @Override
  public byte[] derived(String name, Supplier<byte[]> code) {
    if (source.isEmpty() && !copies.containsKey(name)) {
      throw new InputException("The stored job is damaged: it lacks " + name + ".");
    }
    return copies.computeIfAbsent(name, key -> code.get());
  }
}
