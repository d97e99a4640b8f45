package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;

import isst.spark.cli.Cli;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GroupKillIT {
  @TempDir Path scratch;

  @Test
  void finishedGroupsSurviveAKillAndTheRestNeedNoInputFile() throws Exception {
    Path table = Stars.table(scratch.resolve("stars.csv"), Stars.rows(60));
    Path configuration = Stars.configuration(scratch, table);
    Path run = scratch.resolve("run");
    try (Child child =
        Child.isst(
            scratch, Map.of(), "run", configuration, "--out", run, "--checkpoint-seconds", 0.01)) {
      child.await(() -> Files.exists(run.resolve("checkpoints")) && commits(run).size() > 1);
    }
    List<Path> kept = commits(run);
    Map<String, String> expected = Folders.tables(Examples.undisturbed(configuration));
    Files.delete(table);

    Cli.succeed("resume", run);
    assertThat(commits(run)).containsAll(kept).hasSizeGreaterThan(kept.size());
    assertThat(Folders.tables(run)).isEqualTo(expected);
  }

  private static List<Path> commits(Path run) {
    return Stream.of(run.resolve("checkpoints").toFile().listFiles())
        .filter(file -> file.getName().matches("fitted-\\d+\\.bin"))
        .map(File::toPath)
        .toList();
  }
}
