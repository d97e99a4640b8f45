package isst.spark.run;

import isst.client.Clients;
import isst.engine.MainLoop;
import isst.engine.RunState;
import isst.ensemble.Divergence;
import isst.input.InputException;
import isst.input.Text;
import isst.spark.config.Job;
import isst.spark.exec.Cluster;
import isst.spark.exec.SparkBackend;
import isst.spark.output.ResultFiles;
import isst.spark.output.Status;
import isst.spark.output.SweepResults;
import isst.spark.store.Checkpoint;
import isst.spark.store.Checkpoints;
import isst.spark.store.Folder;
import isst.spark.store.FolderLock;
import isst.spark.store.Frames;
import isst.spark.store.KeptSamples;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the {@link MainLoop} on a cluster: commits its rounds, and now and then writes the results.
 */
final class Driver {
  private static final Logger LOG = LoggerFactory.getLogger(Driver.class);

  /** In seconds. */
  private static final double LONGEST_DELAY_OF_CHECKPOINT = 2;

  private final Job job;
  private final Folder folder;
  private final FolderLock lock;
  private final Checkpoints checkpoints;
  private final FrontEnd frontEnd;
  private final List<String> notes = new ArrayList<>();
  private final RoundClock clock;

  /** The seconds that the last round spent on anything but its tasks' work. */
  private double overhead;

  private Checkpoint committed;
  private double lastCommitTime;
  private double lastRoundTime;

  Driver(
      Job job,
      Folder folder,
      FolderLock lock,
      Checkpoints checkpoints,
      Checkpoint from,
      FrontEnd frontEnd) {
    committed = from;
    this.job = job;
    this.folder = folder;
    this.lock = lock;
    this.checkpoints = checkpoints;
    this.frontEnd = frontEnd;
    clock = new RoundClock(frontEnd::checkpointSeconds);
  }

  void note(String sentence) {
    notes.add(sentence);
    frontEnd.note(sentence);
  }

  SweepResults run() throws IOException {
    return Runs.notingFailure(folder, lock, frontEnd, unused -> finish());
  }

  private SweepResults finish() throws IOException {
    frontEnd.claimed(folder);
    if (!committed.isFinished()) {
      writeResults(committed.states(), false, Optional.empty());
      advance(committed);
    }
    try {
      Frames.join(folder, job, committed, this::note);
    } catch (IOException e) {
      // The frames may not fit on a disk that has room for the tables.
      writeResults(committed.states(), false, Optional.empty());
      throw e;
    }
    return writeResults(committed.states(), true, Optional.empty());
  }

  private void advance(Checkpoint from) throws IOException {
    List<RunState> states = new ArrayList<>(from.states());
    try (Cluster cluster = new Cluster(frontEnd, job, folder)) {
      SparkBackend backend =
          new SparkBackend(
              cluster,
              job,
              from,
              checkpoints.newSharedFolderProbe(),
              this::roundSeconds,
              frontEnd::starting);
      lastCommitTime = clock.seconds();
      lastRoundTime = lastCommitTime;
      MainLoop.run(states, backend, after -> endRound(backend, after));
    } catch (Divergence divergence) {
      writeResults(states, false, Optional.ofNullable(divergence.getMessage()));
      throw divergence;
    } catch (InputException refusal) {
      // Executors also fail to find the probe if another run has taken over the folder.
      // In that case, report the lost lock.
      lock.confirm();
      throw refusal;
    } finally {
      Clients.endIdle();
    }
  }

  private void endRound(SparkBackend backend, List<RunState> states) throws IOException {
    int number = committed.rounds() + 1;
    boolean restarted = restartsProduction(states);
    boolean commits = restarted || backend.needsCheckpoint(states) || !mayPutOffCheckpoint();
    if (commits) {
      commit(backend.checkpoint(folder, committed, states), restarted);
      // Use the committed states, which no longer hold finished points' sums in memory.
      Collections.copy(states, committed.states());
    }
    overhead = clock.seconds() - lastRoundTime - backend.taskSeconds();
    LOG.info(
        "Round {}: {} s of sampling, {} s of overhead",
        number,
        Text.round(backend.taskSeconds(), 4),
        Text.round(overhead, 3));
    if (commits && (restarted || (clock.areResultsDue() && !committed.isFinished()))) {
      writeResults(committed.states(), false, Optional.empty());
    }
    lastRoundTime = clock.seconds();
  }

  /** A small run has dozens of rounds that take less time than a checkpoint would. */
  private boolean mayPutOffCheckpoint() {
    return frontEnd.localThreads().isPresent()
        && clock.seconds() - lastCommitTime
            < Math.min(LONGEST_DELAY_OF_CHECKPOINT, roundSeconds() / 2);
  }

  private void commit(Checkpoint made, boolean restarted) throws IOException {
    lock.confirm();
    committed = checkpoints.commit(made);
    if (restarted) {
      new KeptSamples(folder, job).removeAfter(committed);
    }
    lastCommitTime = clock.seconds();
  }

  /** Whether some point has returned to its warm-up, so that its samples and results are void. */
  private boolean restartsProduction(List<RunState> next) {
    return IntStream.range(0, job.size())
        .anyMatch(
            point -> next.get(point).productionSteps() < committed.state(point).productionSteps());
  }

  private double roundSeconds() {
    return clock.nextRound(overhead);
  }

  private SweepResults writeResults(List<RunState> states, boolean complete, Optional<String> error)
      throws IOException {
    double began = clock.seconds();
    lock.confirm();
    SweepResults results =
        complete ? SweepResults.of(job, states) : SweepResults.interim(job, states);
    new ResultFiles(folder)
        .write(
            results,
            new Status(
                complete, notes, error, clock.seconds(), committed.seconds(), committed.rounds()));
    if (states.stream().anyMatch(RunState::hasEstimates)) {
      clock.wroteResults(began);
    }
    return results;
  }
}
