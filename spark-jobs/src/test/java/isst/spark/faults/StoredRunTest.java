package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;

import isst.spark.cli.Cli;
import isst.spark.cli.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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
    Path stored = RUNS.resolve(format);
    assertThat(Folders.tablesAsIn(stored, run)).isEqualTo(new Results(stored).csvFiles());
  }

  @Test
  void extendingGivesTheBytesOfADirectRun() throws IOException {
    assertThat(Cli.succeed("resume", run, "--set", "run.steps=1009").err()).doesNotContain("note:");
    assertThat(Folders.contents(run)).isEqualTo(Folders.contents(direct("run.steps=1009")));
  }

  @Test
  void reweightingGivesTheTablesOfADirectRun() throws IOException {
    Path reweighted = scratch.resolve("reweighted");
    String beta = format.equals("format-1") ? "observe.beta=[1.7]" : "observe.beta=[0.7]";
    Cli.succeed("reweight", run, "--out", reweighted, "--set", beta);
    assertThat(Folders.tables(reweighted)).isEqualTo(Folders.tables(direct(beta)));
  }

  private Path direct(String setting) throws IOException {
    for (String input : List.of("measurements.csv", "pentane.top", "pentane.gro")) {
      Files.copy(RUNS.resolve(input), scratch.resolve(input));
    }
    return Examples.undisturbed(
        Files.copy(RUNS.resolve(format + ".conf"), scratch.resolve("direct.conf")),
        "--set",
        setting);
  }
}
