package isst.spark.run;

import isst.ensemble.Divergence;
import isst.ensemble.Progress;
import isst.input.InputException;
import isst.input.Text;
import isst.spark.config.Job;
import isst.spark.exec.Cluster;
import isst.spark.exec.Rounds;
import isst.spark.output.Harvest;
import isst.spark.output.ResultFiles;
import isst.spark.output.Status;
import isst.spark.store.Checkpoint;
import isst.spark.store.Checkpoints;
import isst.spark.store.Folder;
import isst.spark.store.FolderLock;
import isst.spark.store.Frames;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The main loop: advance a round, commit it, and now and then write the results so far. */
final class Driver {
  private static final Logger LOG = LoggerFactory.getLogger(Driver.class);

  /** Rounds start short, so that a short run shows progress, and then grow with the run. */
  private static final double SHORTEST_ROUND = 5;

  private static final double USUAL_ROUND = 30;
  private static final double LONGEST_ROUND = 180;

  /** The run is to work this many times as long as it spends on checkpoints, and on results. */
  private static final double WORK_PER_OVERHEAD = 100;

  private final Job job;
  private final Folder folder;
  private final FolderLock lock;
  private final Checkpoints checkpoints;
  private final Host host;
  private final List<String> notes = new ArrayList<>();
  private final long start = System.nanoTime();

  /** The seconds that the last round spent on anything but its tasks' work. */
  private double overhead;

  private double nextResults;

  Driver(Job job, Folder folder, FolderLock lock, Checkpoints checkpoints, Host host) {
    this.job = job;
    this.folder = folder;
    this.lock = lock;
    this.checkpoints = checkpoints;
    this.host = host;
  }

  void note(String sentence) {
    notes.add(sentence);
    host.note(sentence);
  }

  Harvest run(Checkpoint from) throws IOException {
    host.claimed(folder);
    Checkpoint checkpoint = from;
    if (!checkpoint.isFinished()) {
      writeResults(checkpoint, false, Optional.empty());
      checkpoint = advance(checkpoint);
    }
    try {
      Frames.join(folder, job, checkpoint, this::note);
    } catch (IOException e) {
      // The frames may not fit on a disk that has room for the tables.
      writeResults(checkpoint, false, Optional.empty());
      throw e;
    }
    return writeResults(checkpoint, true, Optional.empty());
  }

  private Checkpoint advance(Checkpoint from) throws IOException {
    Checkpoint checkpoint = from;
    try (Cluster cluster = new Cluster(host.spark(job), job, folder)) {
      Rounds rounds = new Rounds(cluster, job, checkpoints.newWitness());
      nextResults = seconds() + SHORTEST_ROUND / 2;
      while (!checkpoint.isFinished()) {
        double began = seconds();
        checkpoint = rounds.advance(checkpoint, roundSeconds(), host::starting);
        lock.confirm();
        checkpoints.commit(checkpoint);
        overhead = seconds() - began - rounds.taskSeconds();
        LOG.info(
            "Round {}: {} s of sampling, {} s of overhead",
            checkpoint.rounds(),
            Text.round(rounds.taskSeconds(), 4),
            Text.round(overhead, 3));
        if (seconds() >= nextResults && !checkpoint.isFinished()) {
          writeResults(checkpoint, false, Optional.empty());
        }
      }
      return checkpoint;
    } catch (Divergence divergence) {
      writeResults(checkpoint, false, Optional.ofNullable(divergence.getMessage()));
      throw divergence;
    } catch (InputException refusal) {
      // Executors miss the witness, too, if the folder is no longer this run's.
      lock.confirm();
      throw refusal;
    }
  }

  private double roundSeconds() {
    double wanted = Math.min(LONGEST_ROUND, Math.max(USUAL_ROUND, WORK_PER_OVERHEAD * overhead));
    return host.checkpointSeconds().orElse(Math.min(wanted, Math.max(SHORTEST_ROUND, seconds())));
  }

  private Harvest writeResults(Checkpoint checkpoint, boolean complete, Optional<String> error)
      throws IOException {
    double began = seconds();
    lock.confirm();
    Harvest harvest =
        Harvest.of(job, checkpoint.points().stream().map(Checkpoint.Point::progress).toList());
    new ResultFiles(folder)
        .write(
            harvest,
            new Status(
                complete, notes, error, seconds(), checkpoint.seconds(), checkpoint.rounds()));
    if (harvest.progress().stream().anyMatch(Progress::hasEstimates)) {
      nextResults = seconds() + WORK_PER_OVERHEAD * (seconds() - began);
    }
    return harvest;
  }

  private double seconds() {
    return (System.nanoTime() - start) / 1e9;
  }
}
