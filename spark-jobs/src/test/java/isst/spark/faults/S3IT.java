package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;

import isst.spark.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs through Hadoop's S3A against s3proxy. */
@Tag("needs-tools")
class S3IT {
  @TempDir static Path shared;
  private static S3Server s3;

  @TempDir Path scratch;

  @BeforeAll
  static void startServer() throws Exception {
    s3 = S3Server.start(shared);
  }

  @AfterAll
  static void stopServer() {
    s3.close();
  }

  @Test
  void aRunIsKilledResumedExtendedAndReweighted() throws Exception {
    Path configuration = Examples.molecule(scratch, "run.walkers = 3", "samples.every = 101");
    for (String name : List.of("molecule.conf", "dipeptide.top", "dipeptide.gro")) {
      s3.put("inputs/" + name, Files.readAllBytes(scratch.resolve(name)));
    }
    String run = S3Server.BUCKET + "/a molecule";
    List<Object> command =
        List.of("run", S3Server.BUCKET + "/inputs/molecule.conf", "--out", run, "--resume");
    try (Child child =
        s3.isst(
            scratch,
            Child.join(command, "--set=run.steps=1e8", "--checkpoint-seconds=0.05").toArray())) {
      child.await(() -> s3.keys("a molecule/samples/").size() > 1);
    }
    long made = Folders.checkpoint(s3.download("a molecule", scratch)).state(0).productionSteps();
    s3.isst(scratch, Child.join(command, "--set=run.steps=" + (made + 207)).toArray()).succeed();
    String longer = "--set=run.steps=" + (made + 511);
    assertThat(s3.isst(scratch, "resume", run, longer).succeed()).doesNotContain("note:");

    Path direct = Examples.undisturbed(configuration, longer);
    Path copy = s3.download("a molecule", scratch);
    assertThat(Folders.contents(copy)).isEqualTo(Folders.contents(direct));
    assertThat(copy.resolve("spark.log")).content().contains("Driver: Round");

    s3.isst(scratch, "reweight", run, "--out", S3Server.BUCKET + "/again").succeed();
    Cli.succeed("reweight", direct, "--out", scratch.resolve("again"));
    assertThat(Folders.tables(s3.download("again", scratch)))
        .isEqualTo(Folders.tables(scratch.resolve("again")));
    assertThat(s3.keys("again/checkpoints")).isEmpty();
    s3.isst(scratch, "report", run).succeed();
  }

  @Test
  void aMissingConnectorIsNamed() throws IOException {
    Cli refused = Cli.run("run", Examples.magnet(scratch), "--out", S3Server.BUCKET + "/run");
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("hadoop-aws", "--jars");
  }
}
