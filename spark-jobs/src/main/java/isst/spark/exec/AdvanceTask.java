package isst.spark.exec;

import isst.engine.Round;
import isst.engine.RoundResult;
import isst.ensemble.Walker;
import isst.ensemble.WalkerStore;
import isst.input.Binary;
import isst.spark.store.Checkpoints;
import isst.spark.store.SampleBlock;
import isst.spark.store.SampleBlockWriter;
import isst.spark.store.WalkerFileRange;
import isst.spark.store.WalkerReader;
import isst.spark.store.WalkerWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;

/** The map step: runs {@link Round#map} on walkers that are kept in files. */
final class AdvanceTask implements WalkerStore {
  private final WalkerReader reader;
  private final WalkerWriter writer;
  private final Optional<SampleBlockWriter> samples;

  /** The time spent on reading and writing walkers, which does not grow with the round. */
  private long overheadNanos;

  private AdvanceTask(
      WalkerReader reader, WalkerWriter writer, Optional<SampleBlockWriter> samples) {
    this.reader = reader;
    this.writer = writer;
    this.samples = samples;
  }

  static Outcome run(JobBroadcast shared, ByteBuffer work, String attempt) throws IOException {
    Outcome outcome = new Outcome();
    try (WalkerWriter writer = new WalkerWriter(shared.folder(), attempt)) {
      for (WalkerAssignment own :
          Binary.readList(work, in -> WalkerAssignment.read(in, shared.job()))) {
        try (WalkerReader reader = new WalkerReader(shared.folder(), own.ranges(), own.first());
            SampleBlockWriter samples = blockWriter(shared, own, attempt)) {
          new AdvanceTask(reader, writer, Optional.ofNullable(samples)).advance(own, outcome);
        }
      }
      return outcome;
    } catch (IOException | RuntimeException e) {
      new Checkpoints(shared.folder()).discard(attempt);
      throw e;
    }
  }

  /** Returns a writer if the round keeps any samples. */
  private static @Nullable SampleBlockWriter blockWriter(
      JobBroadcast shared, WalkerAssignment own, String attempt) throws IOException {
    Round round = own.round();
    SampleBlock block =
        new SampleBlock(
            own.point(),
            round.samplesAfter(round.from()),
            round.samplesAfter(round.to()),
            own.first(),
            own.end());
    return block.length() == 0
        ? null
        : new SampleBlockWriter(shared.folder(), shared.job(), shared.columns(), block, attempt);
  }

  private void advance(WalkerAssignment own, Outcome outcome) throws IOException {
    long began = System.nanoTime();
    RoundResult found = own.round().map(own.first(), own.end(), this);
    double seconds = (System.nanoTime() - began - overheadNanos) / 1e9;
    List<WalkerFileRange> ranges = new ArrayList<>(List.of(writer.endRange(own.first())));
    if (found instanceof RoundResult.Diverged) {
      ranges.clear();
    } else {
      samples.ifPresent(kept -> outcome.staged.addAll(kept.staged()));
    }
    outcome.points.put(own.point(), new Outcome.PointResult(found, ranges, seconds));
  }

  @Override
  public List<Walker> read(int first, int count) throws IOException {
    long start = System.nanoTime();
    List<Walker> walkers = reader.read(count);
    overheadNanos += System.nanoTime() - start;
    return walkers;
  }

  @Override
  public void keep(int placeInBatch, double[] sample, Supplier<double[]> position) {
    samples.orElseThrow().add(placeInBatch, sample, position);
  }

  @Override
  public void write(int first, List<Walker> walkers) throws IOException {
    Optional.ofNullable(TaskContext.get()).ifPresent(TaskContext::killTaskIfInterrupted);
    if (samples.isPresent()) {
      samples.get().endBatch(first);
    }
    long start = System.nanoTime();
    writer.write(first, walkers);
    overheadNanos += System.nanoTime() - start;
  }
}
