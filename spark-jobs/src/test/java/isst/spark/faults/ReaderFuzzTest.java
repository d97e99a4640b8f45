package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;

import isst.engine.Round;
import isst.engine.RunState;
import isst.ensemble.Divergence;
import isst.ensemble.Walker;
import isst.ensemble.WalkerStore;
import isst.input.InputException;
import isst.spark.config.Job;
import isst.spark.output.SweepResults;
import isst.spark.store.Checkpoint;
import isst.spark.store.Checkpoints;
import isst.spark.store.Damaged;
import isst.spark.store.FinishedPoints;
import isst.spark.store.Folder;
import isst.spark.store.KeptSamples;
import isst.spark.store.Recovery;
import isst.spark.store.SampleBlock;
import isst.spark.store.SampleReader;
import isst.spark.store.WalkerFileRange;
import isst.spark.store.WalkerReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.zip.CRC32C;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Mutated files give a result or a located error. With -Disst.mutations=N, tries N of each kind.
 */
@Timeout(value = 10, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@ParameterizedClass
@ValueSource(strings = {"format-1", "format-2", "format-3", "format-4"})
class ReaderFuzzTest {
  private static final int MUTATIONS = Integer.getInteger("isst.mutations", 150);
  private static final int[] AWKWARD = {
    0, 1, 2, -1, 64, 1 << 16, 1 << 27, Integer.MAX_VALUE, Integer.MIN_VALUE, 0x7ff00000, 0x7ff80000
  };

  private final Random random = new Random(1);
  private final List<String> notes = new ArrayList<>();
  @Parameter String format;
  @TempDir Path run;
  private Folder folder;

  @BeforeEach
  void copyStoredRun() throws IOException {
    Folders.copy(StoredRunTest.RUNS.resolve(format), run);
    folder = Folder.at(run.toString(), new Configuration(false));
  }

  /** Puts the checksum of a record's other bytes in its last four. */
  static byte[] seal(byte[] bytes, int offset, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, offset, length - 4);
    return ByteBuffer.wrap(bytes).putInt(offset + length - 4, (int) crc.getValue()).array();
  }

  private record Record(int offset, int length) {}

  private Path target(String kind) throws IOException {
    if (kind.equals("round-") && finishedPoint().isPresent()) {
      // The sums of a finished sweep are there.
      return run.resolve(finishedPoint().get().file());
    }
    if (kind.equals("walkers")) {
      return run.resolve(Folders.checkpoint(run).points().get(1).ranges().get(0).file());
    }
    List<Path> files = Folders.find(run, "checkpoints/" + kind + ".*");
    return files.get(files.size() - 1);
  }

  private Optional<FinishedPoints.Place> finishedPoint() throws IOException {
    return Folders.checkpoint(run).points().get(1).place();
  }

  private List<Record> records(String kind, byte[] bytes) throws IOException {
    List<Record> records = new ArrayList<>();
    if (kind.equals("walkers")) {
      WalkerFileRange range = Folders.checkpoint(run).points().get(1).ranges().get(0);
      for (int i = 0; i < range.count(); i++) {
        records.add(
            new Record((int) range.offset() + i * range.recordBytes(), range.recordBytes()));
      }
      return records;
    }
    if (kind.equals("round-") && finishedPoint().isPresent()) {
      return List.of(
          new Record((int) finishedPoint().get().offset(), finishedPoint().get().length()));
    }
    records.add(new Record(0, 16));
    for (int at = 16; at < bytes.length; ) {
      int length = ByteBuffer.wrap(bytes).getInt(at);
      records.add(new Record(at + 4, length));
      at += 4 + length;
    }
    return records;
  }

  /** Changes a few bytes, most often near either end, where counts and names are. */
  private void mutate(byte[] bytes, int offset, int length) {
    int near = random.nextInt(Math.min(length - 3, 400));
    int at =
        offset
            + switch (random.nextInt(3)) {
              case 0 -> near;
              case 1 -> length - 4 - near;
              default -> random.nextInt(length - 3);
            };
    switch (random.nextInt(3)) {
      case 0 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
      case 1 -> bytes[at] = (byte) random.nextInt();
      default -> ByteBuffer.wrap(bytes).putInt(at, AWKWARD[random.nextInt(AWKWARD.length)]);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"job-1", "round-", "walkers"})
  void anyChangeIsNoticed(String kind) throws IOException {
    Path file = target(kind);
    byte[] original = Files.readAllBytes(file);
    List<Record> records = records(kind, original);
    for (int i = 0; i < MUTATIONS / 3; i++) {
      Record record = records.get(random.nextInt(records.size()));
      byte[] bytes = original.clone();
      if (i % 4 == 0) {
        bytes = Arrays.copyOf(bytes, record.offset + random.nextInt(record.length));
      } else {
        int start = Math.max(0, record.offset - (file.toString().contains("points-") ? 0 : 4));
        mutate(bytes, start, record.offset + record.length - start);
      }
      if (!Arrays.equals(bytes, original)) {
        Files.write(file, bytes);
        notes.clear();
        open();
        assertThat(notes)
            .as("mutation %s", i)
            .anyMatch(note -> note.contains(file + " is damaged"));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"job-1", "round-", "walkers"})
  void changesUnderARepairedChecksumGiveAResultOrALocatedError(String kind) throws IOException {
    Path file = target(kind);
    byte[] original = Files.readAllBytes(file);
    List<Record> records = records(kind, original);
    int results = 0;
    for (int i = 0; i < MUTATIONS; i++) {
      Record record = records.get(random.nextInt(records.size()));
      byte[] bytes = original.clone();
      mutate(bytes, record.offset, record.length - 4);
      Files.write(file, seal(bytes, record.offset, record.length));
      try {
        use(open());
        results++;
      } catch (InputException | IOException e) {
        assertThat(e.getMessage()).containsAnyOf(run.toString(), "the stored settings");
      }
    }
    assertThat(results).isPositive();
  }

  @Test
  void samplesAreReadRightOrNotAtAll() throws IOException {
    Opened opened = open();
    SampleBlock block = new KeptSamples(folder, opened.job).blocks(opened.checkpoint).get(0).get(0);
    double[][] expected = read(block);
    Path file = run.resolve(block.samplesFile());
    byte[] original = Files.readAllBytes(file);
    for (int i = 0; i < MUTATIONS; i++) {
      byte[] bytes = original.clone();
      mutate(bytes, 0, bytes.length);
      Files.write(file, bytes);
      try {
        assertThat(read(block)).as("mutation %s", i).isDeepEqualTo(expected);
      } catch (Damaged e) {
        assertThat(e).hasMessageContaining(file.toString());
      }
    }
  }

  private double[][] read(SampleBlock block) throws IOException {
    double[][] rows = new double[block.length() * (block.end() - block.first())][3];
    try (SampleReader reader =
        new SampleReader(
            folder,
            block,
            Map.of("energy", 0, "log_mixture", 1, format.equals("format-1") ? "m" : "a", 2))) {
      for (double[] row : rows) {
        reader.next(row);
      }
    }
    return rows;
  }

  private record Opened(Job job, Checkpoint checkpoint) {}

  private Opened open() throws IOException {
    Checkpoints checkpoints = new Checkpoints(folder);
    Job job = checkpoints.readJob(notes::add);
    return new Opened(job, new Recovery(folder, checkpoints, job, notes::add).forResume(0));
  }

  /** Does what a resumed run would: works out the tables, and makes a few more steps. */
  private void use(Opened opened) throws IOException {
    List<Checkpoint.Point> points = opened.checkpoint.points();
    opened.job.settings();
    SweepResults.of(opened.job, points.stream().map(Checkpoint.Point::state).toList());
    for (Checkpoint.Point point : points) {
      RunState progress = point.state();
      if (progress.pass().isProduction() && !point.ranges().isEmpty()) {
        long step = progress.productionSteps();
        Round round = new Round(progress.pass(), step, step + 8);
        try (WalkerReader reader = new WalkerReader(folder, point.ranges(), 0)) {
          WalkerStore store =
              new WalkerStore() {
                @Override
                public List<Walker> read(int first, int count) throws IOException {
                  return reader.read(count);
                }

                @Override
                public void write(int first, List<Walker> walkers) {}
              };
          progress.plus(round, round.map(0, progress.experiment().walkers(), store));
        } catch (Divergence e) {
          assertThat(e).hasMessageMatching("(?is).*walker \\d.*");
        }
      }
    }
  }
}
