package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;

import isst.spark.cli.Cli;
import isst.spark.store.Folder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs on a real HDFS, whose mini-cluster listens on loopback. */
@Tag("needs-tools")
class HdfsIT {
  @TempDir static Path shared;
  private static MiniDFSCluster cluster;

  @TempDir Path scratch;

  @BeforeAll
  static void startCluster() throws IOException {
    cluster = new MiniDFSCluster.Builder(new Configuration(), shared.toFile()).build();
    cluster.waitActive();
  }

  @AfterAll
  static void stopCluster() {
    cluster.shutdown();
  }

  private static org.apache.hadoop.fs.Path remote(String uri) {
    return new org.apache.hadoop.fs.Path(uri);
  }

  private Path download(String uri) throws IOException {
    Path copy = Files.createTempDirectory(scratch, "copy").resolve("run");
    cluster.getFileSystem().copyToLocalFile(false, remote(uri), remote(copy.toString()), true);
    return copy;
  }

  @Test
  void aRunIsWrittenExtendedAndReweighted() throws IOException {
    Path configuration = Examples.molecule(scratch, "run.walkers = 3");
    String run = cluster.getURI() + "/runs/a molecule";
    Cli.succeed("run", configuration, "--out", run, "--set", "run.steps=103");
    assertThat(Cli.succeed("resume", run, "--set", "run.steps=206").err()).doesNotContain("note:");
    Path direct = Examples.undisturbed(configuration);
    Path copy = download(run);
    assertThat(Folders.contents(copy)).isEqualTo(Folders.contents(direct));
    assertThat(copy.resolve("spark.log")).content().contains("Round 1:");

    Cli.succeed("report", run);
    Cli.succeed("reweight", run, "--out", run + " again");
    Cli.succeed("reweight", direct, "--out", scratch.resolve("again"));
    assertThat(Folders.tables(download(run + " again")))
        .isEqualTo(Folders.tables(scratch.resolve("again")));
  }

  @Test
  void theLeaseKeepsOutARivalButNotTheHeirOfAKilledRun() throws Exception {
    Path configuration = Examples.magnet(scratch, "run.steps = 1e9", "samples.every = 499");
    String run = cluster.getURI() + "/runs/killed";
    try (Child child =
        Child.isst(
            scratch,
            Map.of(),
            "run",
            configuration,
            "--out",
            run,
            "--checkpoint-seconds",
            0.05,
            "--master",
            "local[1]")) {
      child.await(() -> cluster.getFileSystem().exists(remote(run + "/samples")));
      assertInUse(run);
    }
    String steps =
        "run.steps=" + (Folders.checkpoint(download(run)).state(0).productionSteps() + 1237);
    Cli.succeed("resume", run, "--set", steps);
    assertThat(Folders.contents(download(run)))
        .isEqualTo(Folders.contents(Examples.undisturbed(configuration, "--set", steps)));

    // Of a holder on another machine, only the lease's age can tell.
    String lease = "checkpoints/lease";
    Folder.at(run, new Configuration()).writeText(lease, "another 1@elsewhere");
    assertInUse(run);
    cluster
        .getFileSystem()
        .setTimes(remote(run + "/" + lease), System.currentTimeMillis() - 61_000, -1);
    Cli.succeed("resume", run);
  }

  private static void assertInUse(String run) {
    Cli rival = Cli.run("resume", run);
    assertThat(rival.err()).contains("in use by another isst process");
    assertThat(rival.status()).isEqualTo(2);
  }
}
