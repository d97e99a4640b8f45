package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;

import isst.spark.cli.Cli;
import isst.spark.cli.Results;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each kind of file, cut short, altered or deleted, gives the right answer or a clear error. */
class DamageTest {
  private static final String LONGER = "run.steps=206";
  private static final String FIRST_SAMPLES = "samples/.*samples-0+-.*";
  private static final String LAST_SAMPLES = "samples/.*-0+20-walkers.*";

  @TempDir static Path shared;

  /** A molecular run that has been extended twice, so that its first files are beyond remaking. */
  private static Path finished;

  private static Path direct;

  @TempDir Path run;

  enum Harm {
    CUT,
    ALTERED,
    DELETED;

    void apply(Path file) throws IOException {
      byte[] bytes = Files.readAllBytes(file);
      switch (this) {
        case CUT -> Files.write(file, Arrays.copyOf(bytes, bytes.length / 2));
        case ALTERED -> {
          // In a Parquet file, this is in the midst of the pages.
          for (int i = 0; i < 8; i++) {
            bytes[bytes.length / 3 + i] ^= 0x10;
          }
          Files.write(file, bytes);
        }
        case DELETED -> Files.delete(file);
      }
    }
  }

  @BeforeAll
  static void makeRuns() throws IOException {
    Path configuration = Examples.molecule(shared, "run.walkers = 3");
    direct = Examples.undisturbed(configuration);
    finished = Examples.undisturbed(configuration, "--set", "run.steps=45");
    for (int steps : new int[] {90, 141}) {
      Cli.succeed("resume", finished, "--set", "run.steps=" + steps, "--master", "local[1]");
    }
  }

  @BeforeEach
  void copyRun() throws IOException {
    Folders.copy(finished, run);
  }

  private Path harm(Harm harm, String pattern) throws IOException {
    List<Path> files = Folders.find(run, pattern);
    Path file = files.get(files.size() - 1);
    harm.apply(file);
    return file;
  }

  private void assertMended(String... said) throws IOException {
    assertThat(Cli.succeed("resume", run, "--set", LONGER).err()).contains(said);
    assertThat(Folders.contents(run)).isEqualTo(Folders.contents(direct));
  }

  @ParameterizedTest
  @EnumSource
  void theLastCheckpointFallsBack(Harm harm) throws IOException {
    assertMended(harm(harm, "checkpoints/round-.*").toString(), "Fell back");
  }

  @ParameterizedTest
  @EnumSource
  void theLastWalkersFallBack(Harm harm) throws IOException {
    String file = Folders.checkpoint(run).points().get(0).ranges().get(0).file();
    assertMended(harm(harm, file).toString(), "Fell back");
  }

  @ParameterizedTest
  @EnumSource
  void theLastSamplesAreMadeAgain(Harm harm) throws IOException {
    assertMended(harm(harm, LAST_SAMPLES).toString(), "Fell back");
  }

  @ParameterizedTest
  @EnumSource
  void theJobHasACopyAndResultsAreWrittenAgain(Harm harm) throws IOException {
    for (String name : List.of("manifest.json", "report.html", "averages.csv", "frames/.*pdb")) {
      harm(harm, name);
    }
    assertMended(harm(harm, "checkpoints/job-1.bin").toString(), "Its copy was used");
  }

  @ParameterizedTest
  @EnumSource
  void oldSamplesAndFramesDoNotHoldUpTheRest(Harm harm) throws IOException {
    harm(harm, FIRST_SAMPLES);
    Path frames = harm(harm, "frames/walker-0001.dcd");

    assertThat(Cli.succeed("resume", run, "--set", LONGER).err())
        .contains("cannot be reweighted", frames.toString(), "1 of the DCD files");
    assertThat(Folders.tables(run)).isEqualTo(Folders.tables(direct));
    assertThat(run.resolve("frames/walker-0002.dcd"))
        .hasSameBinaryContentAs(direct.resolve("frames/walker-0002.dcd"));
    assertThat(new Results(run).manifest().get("notes").toString()).contains("DCD");

    Cli refused = Cli.run("reweight", run, "--out", shared.resolve("reweighted-" + harm));
    assertThat(refused.status()).isOne();
    assertThat(refused.err())
        .contains(run.resolve("samples").toString(), "is damaged")
        .doesNotContain("\tat ");
  }

  @ParameterizedTest
  @EnumSource
  void framesOfAStoppedRunAreMadeAgain(Harm harm) throws IOException {
    // A folder in the way of the first DCD file stops the run before it joins any frames.
    Path obstacle = Files.createDirectories(run.resolve("frames/.walker-0000.dcd.tmp/obstacle"));
    assertThat(Cli.run("resume", run, "--set", LONGER).status()).isOne();
    assertThat(Folders.tables(run)).isEqualTo(Folders.tables(direct));
    Files.deleteIfExists(obstacle);

    harm(harm, "checkpoints/frames/.*");
    assertMended("Fell back");
  }

  @Test
  void aFinishedRunWithoutWalkersGivesItsTablesButCannotGoOn() throws IOException {
    for (Path file : Folders.find(run, "checkpoints/walkers-.*|.*csv")) {
      Files.delete(file);
    }
    assertThat(Cli.succeed("resume", run).err()).contains("the tables do not need it");
    assertThat(Folders.contents(run)).isEqualTo(Folders.contents(finished));
    assertRefused(1, "No checkpoint is whole");
  }

  @ParameterizedTest
  @CsvSource({
    "CUT, checkpoints/round-.*, No checkpoint is whole",
    "DELETED, checkpoints/round-.*, No checkpoint is whole",
    "ALTERED, checkpoints/job-.*, job-2.bin is damaged"
  })
  void losingBothCopiesIsAnErrorThatHarmsNothingElse(Harm harm, String pattern, String message)
      throws IOException {
    for (Path file : Folders.find(run, pattern)) {
      harm.apply(file);
    }
    assertRefused(1, message);
    Cli.succeed("report", run);
  }

  @Test
  void theJobOfAnotherRunIsNotTakenForItsOwn() throws IOException {
    Path other = Examples.undisturbed(Examples.molecule(shared, "run { walkers = 3, seed = 2 }"));
    String job = "checkpoints/job-1.bin";
    Files.copy(other.resolve(job), run.resolve(job), StandardCopyOption.REPLACE_EXISTING);
    assertRefused(1, "of another run");
  }

  @Test
  void reweightingFallsBackToo() throws IOException {
    Path file = harm(Harm.CUT, "checkpoints/round-.*");
    assertThat(Cli.succeed("reweight", run, "--out", shared.resolve("fallen")).err())
        .contains(file.toString(), "Fell back");
  }

  @ParameterizedTest
  @ValueSource(strings = {"manifest.json", "checkpoints/job-1.bin", "checkpoints/round-.*"})
  void aNewerFormatIsRefusedByName(String pattern) throws IOException {
    List<Path> files = Folders.find(run, pattern);
    Path file = files.get(files.size() - 1);
    if (pattern.endsWith("json")) {
      Files.writeString(
          file, Files.readString(file).replaceFirst("\"format\" : \\d+", "\"format\" : 7"));
    } else {
      byte[] bytes = ByteBuffer.wrap(Files.readAllBytes(file)).putInt(4, 7).array();
      Files.write(file, ReaderFuzzTest.seal(bytes, 0, 16));
    }
    assertRefused(2, file + " has format 7");
  }

  private void assertRefused(int status, String message) throws IOException {
    Cli refused = Cli.run("resume", run, "--set", LONGER);
    assertThat(refused.err()).contains(message).doesNotContain("\tat ");
    assertThat(refused.status()).isEqualTo(status);
    assertThat(Folders.contents(run)).isEqualTo(Folders.contents(finished));
  }
}
