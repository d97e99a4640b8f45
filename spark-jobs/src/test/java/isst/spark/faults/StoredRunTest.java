package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;

import isst.input.Binary;
import isst.spark.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** A run in each stored format, which every later release must open, reweight and extend. */
@ParameterizedClass
@ValueSource(
    strings = {
      "format-1",
      "format-2",
      "format-3",
      "format-3-likelihood",
      "format-3-molecule",
      "format-4"
    })
class StoredRunTest {
  static final Path RUNS = Path.of("src/test/resources/stored-runs");

  @Parameter String format;
  @TempDir Path scratch;
  private Path run;

  @BeforeEach
  void copyStoredRun() throws IOException {
    run = Folders.copy(RUNS.resolve(format), scratch.resolve("run"));
  }

  @Test
  void resumingWritesTheStoredTablesAgain() throws IOException {
    for (Path table : Folders.find(run, ".*csv")) {
      Files.delete(table);
    }
    assertThat(Cli.succeed("resume", run).err()).doesNotContain("note:");
    Releases.assertHasTheTablesOf(RUNS.resolve(format), run);
  }

  @Test
  void extendingGivesTheResultsOfADirectRun() throws IOException {
    assertThat(Cli.succeed("resume", run, "--set", longer()).err()).doesNotContain("note:");
    Path direct = direct(longer());
    if (isCurrent()) {
      assertThat(Folders.contents(run)).isEqualTo(Folders.contents(direct));
    } else if (hasMetropolis()) {
      Releases.assertAgreeWithinErrors(run, direct, 1);
    } else {
      Releases.assertSameTrajectories(run, direct);
    }
  }

  /** The new β is not the coldest, so that the modes are kept. */
  @Test
  void reweightingGivesTheResultsOfADirectRun() throws IOException {
    String beta =
        switch (format) {
          case "format-1" -> "observe.beta=[1.7,3]";
          case "format-3-molecule" -> "observe.beta=[0.7,0.8]";
          default -> "observe.beta=[0.7,1]";
        };
    Path reweighted = scratch.resolve("reweighted");
    Cli.succeed("resume", run, "--set", longer());
    Cli.succeed("reweight", run, "--out", reweighted, "--set", beta);
    Path direct = direct(longer(), beta);
    if (isCurrent()) {
      assertThat(Folders.tables(reweighted)).isEqualTo(Folders.tables(direct));
    } else if (hasMetropolis()) {
      Releases.assertAgreeWithinErrors(reweighted, direct, 0.7);
    } else {
      assertThat(Releases.tables(reweighted)).isEqualTo(Releases.tables(direct));
    }
  }

  /** A comparison within errors needs many more steps than one of bytes. */
  private String longer() {
    return hasMetropolis() && !isCurrent() ? "run.steps=10009" : "run.steps=1009";
  }

  private boolean isCurrent() {
    return format.equals("format-" + Binary.FORMAT);
  }

  private boolean hasMetropolis() {
    return !format.equals("format-1") && !format.equals("format-3-molecule");
  }

  private Path direct(String... settings) throws IOException {
    for (String input : List.of("measurements.csv", "pentane.top", "pentane.gro")) {
      Files.copy(RUNS.resolve(input), scratch.resolve(input));
    }
    return Examples.undisturbed(
        Files.copy(RUNS.resolve(format + ".conf"), scratch.resolve("direct.conf")),
        Stream.of(settings).flatMap(each -> Stream.of("--set", each)).toArray(String[]::new));
  }
}
