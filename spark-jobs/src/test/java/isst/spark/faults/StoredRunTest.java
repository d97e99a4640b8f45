package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;

import isst.spark.cli.Cli;
import isst.spark.cli.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A run that release 1.0 stored, which every later release must open, reweight and extend. */
class StoredRunTest {
  static final Path STORED = Path.of("src/test/resources/stored-runs/format-1");
  private static final Path CONFIGURATION = STORED.resolveSibling("format-1.conf");

  @TempDir Path scratch;

  @Test
  void resumingWritesTheStoredTablesAgain() throws IOException {
    Path run = Folders.copy(STORED, scratch.resolve("run"));
    for (Path table : Folders.find(run, ".*csv")) {
      Files.delete(table);
    }
    assertThat(Cli.succeed("resume", run).err()).doesNotContain("note:");
    assertThat(new Results(run).csvFiles()).isEqualTo(new Results(STORED).csvFiles());
  }

  @Test
  void extendingGivesTheBytesOfADirectRun() throws IOException {
    Path run = Folders.copy(STORED, scratch.resolve("run"));
    assertThat(Cli.succeed("resume", run, "--set", "run.steps=1009").err()).doesNotContain("note:");
    assertThat(Folders.contents(run)).isEqualTo(Folders.contents(direct("run.steps=1009")));
  }

  @Test
  void reweightingGivesTheTablesOfADirectRun() throws IOException {
    Path run = Folders.copy(STORED, scratch.resolve("run"));
    Path reweighted = scratch.resolve("reweighted");
    Cli.succeed("reweight", run, "--out", reweighted, "--set", "observe.beta=[1.7]");
    assertThat(Folders.tables(reweighted)).isEqualTo(Folders.tables(direct("observe.beta=[1.7]")));
  }

  private Path direct(String setting) throws IOException {
    return Examples.undisturbed(
        Files.copy(CONFIGURATION, scratch.resolve("direct.conf")), "--set", setting);
  }
}
