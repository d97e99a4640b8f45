package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;

import isst.spark.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A run of format 3, whose release left its large array out of the tables. */
class StoredArraysTest {
  @TempDir Path scratch;

  @Test
  void itIsExtendedAndReweightedWithTheColumnsThatItHad() throws IOException {
    Path run = Folders.copy(StoredRunTest.RUNS.resolve("format-3-arrays"), scratch.resolve("run"));
    Path configuration = StoredRunTest.RUNS.resolve("format-3-arrays.conf");
    Path reweighted = scratch.resolve("reweighted");
    assertThat(
            Cli.succeed("run", configuration, "--out", run, "--resume", "--set", "run.steps=200")
                .err())
        .contains("leave out the 100 elements");
    Cli.succeed("reweight", run, "--out", reweighted);
    for (Path folder : new Path[] {run, reweighted}) {
      assertThat(Files.readAllLines(folder.resolve("draws.csv")))
          .hasSize(1 + 20)
          .startsWith("walker,energy,mu,x_0");
    }
  }
}
