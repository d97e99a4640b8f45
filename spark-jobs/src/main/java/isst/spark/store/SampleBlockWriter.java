package isst.spark.store;

import isst.experiment.Experiment;
import isst.model.Batch;
import isst.molecule.format.Dcd;
import isst.spark.config.FrameOutput;
import isst.spark.config.Job;
import isst.spark.config.Setup;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the samples of a block, and its frames if they are wanted, in files that are staged until
 * the round is committed. It holds one batch's in memory, to write them walker after walker.
 */
public final class SampleBlockWriter implements Closeable {
  private static final long MOST_BUFFERED_BYTES = 48 << 20;

  private final SampleBlock block;
  private final long every;
  private final Optional<FrameOutput> frameOutput;
  private final SampleWriter sampleFile;
  private final @Nullable FSDataOutputStream frameFile;
  private final List<Checkpoint.Staged> staged = new ArrayList<>();
  private final List<Kept> batch = new ArrayList<>();

  /** What one walker has kept. */
  private record Kept(List<double[]> samples, ByteArrayOutputStream frames) {}

  /** Creates the files, under names that no other attempt at any task may share. */
  public SampleBlockWriter(
      Folder folder, Job job, SampleColumns columns, SampleBlock block, String attempt)
      throws IOException {
    this.block = block;
    every = job.experiment(block.point()).sampleEvery().orElseThrow();
    String stem = Checkpoints.FOLDER + "/staged-" + attempt + "-" + block.point();
    staged.add(new Checkpoint.Staged(stem + ".parquet", block.samplesFile()));
    sampleFile = new SampleWriter(folder, stem + ".parquet", job, columns, block.point());
    frameOutput = job.setup(block.point()).frameOutput();
    if (frameOutput.isPresent()) {
      staged.add(new Checkpoint.Staged(stem + ".bin", block.framesFile()));
      frameFile = folder.create(stem + ".bin", false);
    } else {
      frameFile = null;
    }
  }

  /** Returns the most steps that a round may have, for one batch's samples to fit in memory. */
  public static long longestRound(Setup setup) {
    Experiment experiment = setup.experiment();
    long frameBytes =
        setup.frameOutput().map(each -> 24L * each.atoms() / each.samplesPerFrame()).orElse(0L);
    long sampleBytes = Batch.WIDEST * (24 + 8L * experiment.sumIndex().sampleRows() + frameBytes);
    long samples = Math.max(1, MOST_BUFFERED_BYTES / sampleBytes);
    return experiment.sampleEvery().stream()
        .map(every -> samples * every)
        .findAny()
        .orElse(Long.MAX_VALUE);
  }

  /** Takes the next sample of one of the batch's walkers. */
  public void add(int placeInBatch, double[] sample, Supplier<double[]> position) {
    if (placeInBatch == batch.size()) {
      batch.add(new Kept(new ArrayList<>(), new ByteArrayOutputStream()));
    }
    Kept kept = batch.get(placeInBatch);
    kept.samples.add(sample);
    long count = block.from() + kept.samples.size();
    if (frameOutput.isPresent() && count % frameOutput.get().samplesPerFrame() == 0) {
      kept.frames.writeBytes(Dcd.frame(position.get()));
    }
  }

  /** Writes what the batch that starts with a walker has kept. */
  public void endBatch(int first) throws IOException {
    int walker = first;
    for (Kept kept : batch) {
      for (int i = 0; i < kept.samples.size(); i++) {
        sampleFile.write(walker, (block.from() + i + 1) * every, kept.samples.get(i));
      }
      if (frameFile != null) {
        frameFile.write(Envelope.seal(kept.frames.toByteArray()));
      }
      walker++;
    }
    batch.clear();
  }

  /** The files, which are whole once this is closed. */
  public List<Checkpoint.Staged> staged() {
    return staged;
  }

  @Override
  public void close() throws IOException {
    try (sampleFile) {
      if (frameFile != null) {
        Folder.closeDurably(frameFile);
      }
    }
  }
}
