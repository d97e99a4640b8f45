package isst.external;

import isst.input.InputException;
import isst.input.Text;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The CmdStan in a folder, which translates and compiles Stan programs. */
record CmdStan(Path home) {
  /** The most lines of a tool's output that an error shows. */
  private static final int SHOWN_LINES = 40;

  /** Returns the CmdStan that the variable CMDSTAN names: its folder, or its conda environment. */
  static CmdStan find() throws IOException {
    String named = System.getenv().getOrDefault("CMDSTAN", "");
    if (named.isBlank()) {
      throw new InputException(
          "a Stan program needs CmdStan, and CMDSTAN is not set. Install it, as with 'conda install -c conda-forge cmdstan', and set CMDSTAN to its folder on every machine that runs tasks.");
    }
    for (Path home : List.of(Path.of(named), Path.of(named, "bin", "cmdstan"))) {
      if (Files.exists(home.resolve("makefile")) && Files.isExecutable(home.resolve("bin/stanc"))) {
        return new CmdStan(home.toRealPath());
      }
    }
    throw new InputException(
        "CMDSTAN is %s, which has no makefile and bin/stanc. It must name the folder of a CmdStan in which 'make build' has been run."
            .formatted(Text.quote(named)));
  }

  /** Returns what tells this CmdStan from others: its place, its version and its options. */
  List<byte[]> identity() throws IOException {
    Path options = home.resolve("make/local");
    return List.of(
        home.toString().getBytes(StandardCharsets.UTF_8),
        Files.readAllBytes(home.resolve("makefile")),
        Files.exists(options) ? Files.readAllBytes(options) : new byte[0]);
  }

  /** Translates the program in a file of a folder, and writes the C++ for an executable. */
  void translate(Path folder, String file, Path executable) throws IOException {
    ProcessBuilder stanc =
        new ProcessBuilder(
            home.resolve("bin/stanc").toString(),
            "--include-paths=.",
            "--name=isst_model",
            "--filename-in-msg=" + file,
            "--o=" + executable + ".hpp",
            "./" + file);
    run(stanc.directory(folder.toFile()), executable, file + " does not compile:");
  }

  /** Compiles what {@link #translate} wrote, with a main function, whose object stays beside it. */
  void link(Path main, Path executable) throws IOException {
    ProcessBuilder make =
        new ProcessBuilder("make", "-s", "CMDSTAN_MAIN=" + main, executable.toString())
            .directory(home.toFile());
    Path tools = home.resolveSibling("");
    if (Files.isDirectory(tools.resolveSibling("conda-meta"))) {
      useCondaTools(tools, make);
    }
    run(make, executable, "CmdStan in " + home + " cannot build the program:");
  }

  /** Conda's libraries need its compiler, whether or not its environment has been activated. */
  private static void useCondaTools(Path tools, ProcessBuilder make) throws IOException {
    Map<String, String> environment = make.environment();
    environment.merge("PATH", tools.toString(), (rest, own) -> own + File.pathSeparator + rest);
    try (Stream<Path> files = Files.list(tools)) {
      files
          .filter(file -> file.toString().matches(".*-(conda-.*-c|apple-.*-clang)\\+\\+"))
          .sorted()
          .findFirst()
          .ifPresent(compiler -> environment.putIfAbsent("CXX", compiler.toString()));
    }
    if (Files.isExecutable(tools.resolve("make"))) {
      make.command().set(0, tools.resolve("make").toString());
    }
  }

  private static void run(ProcessBuilder tool, Path executable, String fault) throws IOException {
    Path log = executable.resolveSibling("log");
    Process process = tool.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      process.getOutputStream().close();
      if (process.waitFor() != 0) {
        throw new InputException(fault + "\n" + lastLines(log));
      }
    } catch (InterruptedException e) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
      Thread.currentThread().interrupt();
      throw new CancellationException("The run was interrupted.");
    }
  }

  private static String lastLines(Path log) throws IOException {
    List<String> lines = Text.decode(Files.readAllBytes(log)).strip().lines().toList();
    return lines.stream()
        .skip(Math.max(0, lines.size() - SHOWN_LINES))
        .map(line -> line.replaceAll("[\\p{Cc}&&[^\\t]]", "?"))
        .collect(Collectors.joining("\n"));
  }
}
