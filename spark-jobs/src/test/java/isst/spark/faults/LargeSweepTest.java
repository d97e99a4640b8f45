package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;

import isst.spark.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.util.LongSummaryStatistics;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Sweeps store each finished point once, and their files of samples are alike. */
class LargeSweepTest {
  @TempDir Path scratch;

  @Test
  void noRoundWritesTenMegabytesHoweverManyThePoints() throws IOException {
    Path configuration =
        Files.writeString(
            scratch.resolve("sweep.conf"),
            """
            system { type = curie-weiss, spins = 4 }
            tempering { beta = [1, 3], weights = uniform }
            run { walkers = 16, steps = 2000, warm-up = 0 }
            observe.histograms.h = [{ of = m, range = [-1, 1], bins = 200 }]
            sweep.run.seed = { from = 1, to = 40 }
            """);
    Path run = Examples.undisturbed(configuration);
    LongSummaryStatistics sizes =
        Folders.find(run, "checkpoints/.*").stream()
            .mapToLong(file -> file.toFile().length())
            .summaryStatistics();
    assertThat(sizes.getSum()).isGreaterThan(15_000_000);
    assertThat(sizes.getMax()).isLessThan(8_000_000);
    assertThat(Folders.find(run, "checkpoints/round-.*"))
        .allMatch(file -> file.toFile().length() < 100_000);
  }

  @ParameterizedTest
  @EnumSource
  void aFinishedPointThatIsLostIsRunAgain(DamageTest.Harm harm) throws IOException {
    Path configuration = Examples.magnet(scratch, "sweep.run.steps = [99, 1e5]");
    Path run = Examples.undisturbed(configuration, "--checkpoint-seconds=0.02");
    Map<String, String> expected = Folders.contents(run);
    Path file = run.resolve(Folders.checkpoint(run).points().get(0).place().orElseThrow().file());
    harm.apply(file);
    assertThat(Cli.succeed("resume", run).err()).contains(file + " is damaged", "start again");
    assertThat(Folders.contents(run)).isEqualTo(expected);
  }

  @Test
  void aColumnThatOnlySomePointsHaveIsInEveryFile() throws Exception {
    Path configuration =
        Examples.magnet(
            scratch,
            "observe.beta = nodes",
            "sweep.tempering = [{ method = isst }, { method = st, estimator = per-level }]");
    Path run = Examples.undisturbed(configuration);
    try (Connection duckDb = DriverManager.getConnection("jdbc:duckdb:");
        PreparedStatement query =
            duckDb.prepareStatement("select count(*), count(level) from read_parquet(?)")) {
      query.setString(1, run.resolve("samples") + "/*.parquet");
      try (ResultSet counts = query.executeQuery()) {
        assertThat(counts.next()).isTrue();
        assertThat(counts.getLong(2)).isEqualTo(19 * (2003 / 47)).isEqualTo(counts.getLong(1) / 2);
      }
    }
    Cli.succeed("reweight", run, "--out", scratch.resolve("again"));
  }
}
