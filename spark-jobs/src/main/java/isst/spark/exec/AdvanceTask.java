package isst.spark.exec;

import isst.ensemble.Divergence;
import isst.ensemble.Round;
import isst.ensemble.RoundRunner;
import isst.ensemble.SampleSink;
import isst.ensemble.Stage;
import isst.ensemble.Walker;
import isst.input.Binary;
import isst.spark.config.Job;
import isst.spark.store.Checkpoints;
import isst.spark.store.Folder;
import isst.spark.store.Shard;
import isst.spark.store.Slab;
import isst.spark.store.SlabWriter;
import isst.spark.store.WalkerReader;
import isst.spark.store.WalkerWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;

/** The map step of a run: reads walkers, advances them a batch at a time, and writes them. */
final class AdvanceTask {
  private final Job job;
  private final Folder folder;
  private final String attempt;
  private final WalkerWriter writer;
  private final Outcome outcome = new Outcome();

  private AdvanceTask(Briefing briefing, String attempt, WalkerWriter writer) {
    job = briefing.job();
    folder = briefing.folder();
    this.attempt = attempt;
    this.writer = writer;
  }

  static Outcome run(Briefing briefing, ByteBuffer work, String attempt) throws IOException {
    try (WalkerWriter writer = new WalkerWriter(briefing.folder(), attempt)) {
      AdvanceTask task = new AdvanceTask(briefing, attempt, writer);
      for (Slice slice : Binary.readList(work, Slice::read)) {
        try {
          task.advance(slice);
        } catch (Divergence divergence) {
          task.outcome.divergences.put(slice.point(), String.valueOf(divergence.getMessage()));
          writer.endShard(slice.first());
        }
      }
      return task.outcome;
    } catch (IOException | RuntimeException e) {
      new Checkpoints(briefing.folder()).discard(attempt);
      throw e;
    }
  }

  private void advance(Slice slice) throws IOException {
    RoundRunner runner = new RoundRunner(job.experiment(slice.point()), slice.round());
    long nanos = 0;
    try (WalkerReader reader = new WalkerReader(folder, slice.shards(), slice.first());
        SlabWriter samples = slabWriter(slice)) {
      for (int first = slice.first(); first < slice.end(); first += RoundRunner.batchSize()) {
        TaskContext.get().killTaskIfInterrupted();
        int count = Math.min(RoundRunner.batchSize(), slice.end() - first);
        List<Walker> walkers =
            slice.round().startsWalkers() ? runner.newWalkers(first, count) : reader.read(count);
        // Reading and writing walkers is overhead: it does not grow with the round.
        long start = System.nanoTime();
        walkers = runner.advance(first, walkers, samples == null ? SampleSink.NONE : samples);
        if (samples != null) {
          samples.endBatch(first, count);
        }
        nanos += System.nanoTime() - start;
        writer.write(first, walkers);
      }
      if (samples != null) {
        outcome.staged.addAll(samples.staged());
      }
    }
    List<Shard> shards = List.of(writer.endShard(slice.first()));
    outcome.shares.put(slice.point(), new Outcome.Share(runner.tally(), shards, nanos / 1e9));
  }

  /** Returns a writer if the slice keeps any samples. */
  private @Nullable SlabWriter slabWriter(Slice slice) throws IOException {
    Round round = slice.round();
    long every = job.experiment(slice.point()).sampleEvery();
    if (every == 0
        || round.stage().kind() != Stage.Kind.PRODUCTION
        || round.from() / every == round.to() / every) {
      return null;
    }
    Slab slab =
        new Slab(
            slice.point(), round.from() / every, round.to() / every, slice.first(), slice.end());
    return new SlabWriter(folder, job, slab, attempt);
  }
}
