package isst.spark.store;

import isst.ensemble.Experiment;
import isst.ensemble.SampleSink;
import isst.model.Batch;
import isst.molecule.format.Dcd;
import isst.simd.Lanes;
import isst.spark.config.Job;
import isst.spark.config.Setup;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the samples of a slab, and its frames if they are wanted, in files that are staged until
 * the round is committed. It holds one batch's in memory, to write them walker after walker.
 */
public final class SlabWriter implements SampleSink, Closeable {
  private static final long MOST_BUFFERED_BYTES = 48 << 20;
  private static final int WIDEST_BATCH = 16;

  private final Slab slab;
  private final long every;
  private final SampleWriter sampleFile;
  private final @Nullable FSDataOutputStream frameFile;
  private final List<Checkpoint.Staged> staged = new ArrayList<>();
  private final List<double[]> samples = new ArrayList<>();
  private final List<ByteArrayOutputStream> frames = new ArrayList<>();

  /** Creates the files, under names that no other attempt at any task may share. */
  public SlabWriter(Folder folder, Job job, Slab slab, String attempt) throws IOException {
    this.slab = slab;
    every = job.experiment(slab.point()).sampleEvery();
    String stem = Checkpoints.FOLDER + "/staged-" + attempt + "-" + slab.point();
    staged.add(new Checkpoint.Staged(stem + ".parquet", slab.samplesFile()));
    sampleFile = new SampleWriter(folder, stem + ".parquet", job, slab.point());
    if (job.setup(slab.point()).molecule().isPresent()) {
      staged.add(new Checkpoint.Staged(stem + ".bin", slab.framesFile()));
      frameFile = folder.create(stem + ".bin", false);
    } else {
      frameFile = null;
    }
  }

  /** Returns the most steps that a round may have, for one batch's samples to fit in memory. */
  public static long longestRound(Setup setup) {
    Experiment experiment = setup.experiment();
    long frameBytes = setup.molecule().isPresent() ? 8L * experiment.model().dimension() : 0;
    long sampleBytes = WIDEST_BATCH * (8L * experiment.layout().sampleRows() + frameBytes);
    long samples = Math.max(1, MOST_BUFFERED_BYTES / sampleBytes);
    return experiment.sampleEvery() == 0 ? Long.MAX_VALUE : samples * experiment.sampleEvery();
  }

  @Override
  public void accept(double[] sample, Batch batch) {
    samples.add(sample.clone());
    for (int lane = 0; frameFile != null && lane < batch.walkers; lane++) {
      if (frames.size() == lane) {
        frames.add(new ByteArrayOutputStream());
      }
      double[] position = new double[batch.dimension];
      Lanes.get(batch.position, lane, position);
      frames.get(lane).writeBytes(Dcd.frame(position));
    }
  }

  /** Writes what a batch has kept. */
  public void endBatch(int first, int walkers) throws IOException {
    for (int lane = 0; lane < walkers; lane++) {
      for (int i = 0; i < samples.size(); i++) {
        sampleFile.write(first + lane, (slab.from() + i + 1) * every, samples.get(i), lane);
      }
      if (frameFile != null) {
        frameFile.write(Envelope.seal(frames.get(lane).toByteArray()));
      }
    }
    samples.clear();
    frames.clear();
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
