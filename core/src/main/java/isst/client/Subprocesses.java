package isst.client;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Helpers that locate executables, prepare commands and wait for processes. */
final class Subprocesses {
  private Subprocesses() {}

  /** Returns the file that a command's first word names, if it can be run. */
  static Optional<Path> find(String program, Path folder) {
    Stream<Path> candidates =
        program.contains("/")
            ? Stream.of(folder.resolve(program))
            : Stream.concat(
                Pattern.compile(File.pathSeparator)
                    .splitAsStream(System.getenv().getOrDefault("PATH", "/usr/bin:/bin"))
                    .map(place -> Path.of(place, program).toAbsolutePath()),
                Stream.of(folder.resolve(program)));
    return candidates
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst();
  }

  /**
   * Returns the interpreter of the notebook that began the run, if this machine has it. Otherwise
   * it is the one that ISST_PYTHON or PYSPARK_PYTHON names, or {@code python3}.
   */
  static String python(ClientResources resources) {
    String named =
        Stream.concat(
                resources.python().filter(own -> find(own, Path.of("/")).isPresent()).stream(),
                Stream.of("ISST_PYTHON", "PYSPARK_PYTHON").map(System::getenv))
            .filter(name -> name != null && !name.isBlank())
            .findFirst()
            .orElse("python3");
    return named.contains("/") ? Path.of(named).toAbsolutePath().toString() : named;
  }

  /**
   * Prefixes a command with {@code setsid}, if that is installed, to give it its own process group.
   * Ctrl-C then reaches only isst, and one signal can kill the command with all its children.
   */
  static List<String> inOwnSession(List<String> command) {
    Stream<String> setsid = find("setsid", Path.of("/usr/bin")).map(Path::toString).stream();
    return Stream.concat(setsid, command.stream()).toList();
  }

  /** Waits for a process even if this thread is interrupted, and returns whether it has ended. */
  static boolean awaitExit(Process process, long seconds) {
    process.onExit().completeOnTimeout(process, seconds, TimeUnit.SECONDS).join();
    return !process.isAlive();
  }
}
