package isst.external;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import isst.input.InputException;
import isst.input.InputFiles;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The user's compiled Stan programs. Each CmdStan and version of our client has a folder, which
 * holds the client's object and an executable for each program. A file appears whole or not at all.
 */
final class StanCache {
  private static final String CLIENT = "isst_stan.cpp";

  private final CmdStan cmdStan;
  private final byte[] client = InputFiles.resource(StanCache.class, CLIENT);
  private final Path folder;

  private StanCache() throws IOException {
    cmdStan = CmdStan.find();
    List<byte[]> key = new ArrayList<>(cmdStan.identity());
    key.add(client);
    folder = root().resolve("isst/stan").resolve(StanProgram.digestOf(key));
  }

  private static Path root() {
    Map<String, String> environment = System.getenv();
    String named = environment.getOrDefault("XDG_CACHE_HOME", "");
    String home = environment.getOrDefault("HOME", System.getProperty("user.home"));
    return (named.isBlank() ? Path.of(home, ".cache") : Path.of(named)).toAbsolutePath();
  }

  /** Returns a program's executable. If that must be built, {@code beforeBuilding} is run first. */
  static Path executable(StanProgram program, Runnable beforeBuilding) {
    try {
      StanCache cache = new StanCache();
      Path kept = cache.folder.resolve(StanProgram.digestOf(program.sources()));
      if (!Files.exists(kept)) {
        cache.build(program, kept, beforeBuilding);
      }
      return kept;
    } catch (IOException e) {
      throw new InputException(
          "the Stan program cannot be built (%s). That needs make, a C++ compiler, and a cache that can be written: %s, or the folder that XDG_CACHE_HOME names."
              .formatted(e, root()),
          e);
    }
  }

  /** Make cannot work in a folder whose path has spaces or punctuation. */
  private static Path newScratch() throws IOException {
    Path usual = Path.of(System.getProperty("java.io.tmpdir")).toAbsolutePath();
    Path parent = usual.toString().matches("[\\w/.-]+") ? usual : Path.of("/tmp");
    return Files.createTempDirectory(parent, "isst-stan-");
  }

  private void build(StanProgram program, Path kept, Runnable beforeBuilding) throws IOException {
    Path scratch = newScratch();
    try {
      Path sources = scratch.resolve("sources");
      for (Map.Entry<String, byte[]> file : program.settings().files().entrySet()) {
        Path copy = sources.resolve(file.getKey());
        Files.createDirectories(copy.getParent());
        Files.write(copy, file.getValue());
      }
      Path executable = scratch.resolve("program");
      cmdStan.translate(sources, program.file(), executable);
      beforeBuilding.run();
      compileOnce(executable, kept);
    } finally {
      delete(scratch);
    }
  }

  /** Threads and processes compile one at a time, since a compiler takes nearly 2 GB. */
  private void compileOnce(Path executable, Path kept) throws IOException {
    Files.createDirectories(folder);
    synchronized (StanCache.class) {
      try (FileChannel lock = FileChannel.open(folder.resolve("lock"), CREATE, WRITE)) {
        lock.lock();
        if (!Files.exists(kept)) {
          // The objects are copied after their source, so make takes them to be up to date.
          Path main = Files.write(executable.resolveSibling(CLIENT), client);
          copyObjects(folder, main.resolveSibling(""));
          cmdStan.link(main, executable);
          copyObjects(main.resolveSibling(""), folder);
          copyWhole(executable, kept);
        }
      }
    }
  }

  /** The name of the client's object depends on CmdStan's options. */
  private static void copyObjects(Path from, Path to) throws IOException {
    try (DirectoryStream<Path> objects = Files.newDirectoryStream(from, "isst_stan*.o")) {
      for (Path object : objects) {
        copyWhole(object, to.resolve(object.getFileName()));
      }
    }
  }

  private static void copyWhole(Path file, Path target) throws IOException {
    Path partial = target.resolveSibling("partial");
    Files.copy(file, partial, StandardCopyOption.REPLACE_EXISTING);
    Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
  }

  private static void delete(Path tree) throws IOException {
    try (Stream<Path> files = Files.walk(tree)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(file);
      }
    }
  }
}
