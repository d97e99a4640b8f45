package isst.spark.custom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.spark.cli.Cli;
import isst.spark.cli.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs configurations through the command line, and judges what they give. */
final class Runs {
  private Runs() {}

  /** Runs a configuration's text, in a new folder under another. */
  static Results run(Path parent, String configuration, Object... options) throws IOException {
    Path folder = Files.createTempDirectory(parent, "run");
    Path file = Files.writeString(folder.resolve("run.conf"), configuration);
    Path out = folder.resolve("out");
    Cli.succeed(Stream.concat(Stream.of("run", file, "--out", out), Stream.of(options)).toArray());
    return new Results(out);
  }

  /** Returns an example's text, with more lines that override its own. */
  static String example(String name, String more) throws IOException {
    return Files.readString(Cli.ROOT.resolve("conf/" + name + ".conf")) + more;
  }

  static List<String> warnings(Results results) throws IOException {
    List<String> warnings = new ArrayList<>();
    results.manifest().get("warnings").forEach(warning -> warnings.add(warning.asText()));
    return warnings;
  }

  /** Returns the last row of thermodynamics.csv. */
  static Results.Row coldest(Results results) throws IOException {
    List<Results.Row> rows = results.table("thermodynamics");
    return rows.get(rows.size() - 1);
  }

  /** Checks a column to four standard errors, and that its error is small enough to tell. */
  static void assertAgrees(Results.Row row, String column, double exact, double largestError) {
    double error = row.number(column.equals("mean") ? "error" : column + "_error");
    assertThat(error).as("the error of %s in %s", column, row).isLessThan(largestError);
    assertThat(row.number(column)).as("%s in %s", column, row).isCloseTo(exact, within(4 * error));
  }

  /** Runs a program in a folder, and returns its status and what it printed. */
  static Cli program(Path folder, Object... command) throws IOException, InterruptedException {
    Path out = Files.createTempFile(folder, "out", ".txt");
    Path err = Files.createTempFile(folder, "err", ".txt");
    Process process =
        new ProcessBuilder(Stream.of(command).map(Object::toString).toList())
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      assertThat(process.waitFor(10, TimeUnit.MINUTES)).isTrue();
      return new Cli(process.exitValue(), Files.readString(out), Files.readString(err));
    } finally {
      process.destroy();
    }
  }
}
