package isst.spark.store;

import isst.engine.RunState;
import isst.ensemble.Walker;
import isst.spark.config.Job;
import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Chooses the checkpoint to use, in a folder whose files may be damaged or missing. */
public final class Recovery {
  private final Folder folder;
  private final Checkpoints checkpoints;
  private final Job job;
  private final Consumer<String> notes;

  /** By round: what was first found wrong with its checkpoint. */
  private final Map<Integer, String> faults = new TreeMap<>(Comparator.reverseOrder());

  private interface Check {
    void verify(Checkpoint checkpoint) throws IOException;
  }

  /** Prepares to read the checkpoints of a job, and to say what is wrong with them. */
  public Recovery(Folder folder, Checkpoints checkpoints, Job job, Consumer<String> notes) {
    this.folder = folder;
    this.checkpoints = checkpoints;
    this.job = job;
    this.notes = notes;
  }

  /**
   * Returns the newest undamaged checkpoint, since resuming from it repeats any later rounds. If
   * there is none, returns the newest that holds what the tables need.
   *
   * @param reportedRounds how many rounds the folder's results are known to have seen
   */
  public Checkpoint forResume(int reportedRounds) throws IOException {
    List<Integer> rounds = checkpoints.newestFirst();
    if (reportedRounds > (rounds.isEmpty() ? 0 : rounds.get(0))) {
      faults.put(
          reportedRounds, folder.describe(Checkpoints.nameOf(reportedRounds)) + " is missing");
    }
    Optional<Checkpoint> found =
        newest(
            checkpoint -> {
              verifyWalkers(checkpoint, state -> true);
              new KeptSamples(folder, job).verifyLastRound(checkpoint);
            });
    if (found.isEmpty() && (faults.isEmpty() || faults.containsKey(1))) {
      found = Optional.of(Checkpoint.start(job));
    }
    if (found.isEmpty()) {
      found = newest(checkpoint -> verifyWalkers(checkpoint, state -> !state.isFinished()));
    }
    if (found.isEmpty()) {
      Optional<Checkpoint> mended = withLostPointsRestarted();
      if (mended.isPresent()) {
        return mended.get();
      }
    }
    return explain(found, "No checkpoint is whole, so the run cannot go on. ");
  }

  /** A finished point of a sweep is stored once, so one that is lost must be run again. */
  private Optional<Checkpoint> withLostPointsRestarted() throws IOException {
    Set<String> lost = new LinkedHashSet<>();
    Optional<Checkpoint> found =
        newest(
            (place, experiment) -> {
              try {
                return new FinishedPoints(folder).open(place, experiment);
              } catch (Damaged e) {
                lost.add(e.getMessage() + ". The points that it held start again.");
                return Checkpoint.Point.start(experiment);
              }
            },
            checkpoint -> verifyWalkers(checkpoint, state -> !state.isFinished()));
    found.ifPresent(any -> lost.forEach(notes));
    return found;
  }

  /** Returns the newest checkpoint whose samples are all in place. Its walkers do not matter. */
  public Checkpoint forReweight() throws IOException {
    if (!checkpoints.hasRounds()) {
      return Checkpoint.start(job);
    }
    return explain(newest(new KeptSamples(folder, job)::blocks), "The run cannot be reweighted. ");
  }

  /** Returns the newest checkpoint that can be read. Its walkers and samples do not matter. */
  public Checkpoint forResults() throws IOException {
    return checkpoints.hasRounds()
        ? explain(newest(checkpoint -> {}), "No checkpoint can be read. ")
        : Checkpoint.start(job);
  }

  private Optional<Checkpoint> newest(Check check) throws IOException {
    return newest(new FinishedPoints(folder)::open, check);
  }

  private Optional<Checkpoint> newest(Checkpoint.Opener opener, Check check) throws IOException {
    for (int round : checkpoints.newestFirst()) {
      try {
        Checkpoint checkpoint = checkpoints.read(job, round, opener);
        check.verify(checkpoint);
        return Optional.of(checkpoint);
      } catch (Damaged e) {
        faults.putIfAbsent(round, String.valueOf(e.getMessage()));
      }
    }
    return Optional.empty();
  }

  private Checkpoint explain(Optional<Checkpoint> found, String refusal) throws IOException {
    if (found.isEmpty()) {
      throw new IOException(
          refusal + String.join(". ", new LinkedHashSet<>(faults.values())) + ".");
    }
    int chosen = found.get().rounds();
    String fallback =
        chosen == 0
            ? "Fell back to the start of the run."
            : "Fell back to the previous checkpoint, " + Checkpoints.nameOf(chosen) + ".";
    faults.forEach(
        (round, fault) -> {
          if (round > chosen) {
            notes.accept(fault + ". " + fallback);
          } else if (round == chosen) {
            notes.accept(fault + ". It cannot be made again, but the tables do not need it.");
          }
        });
    return found.get();
  }

  private void verifyWalkers(Checkpoint checkpoint, Predicate<RunState> wanted) throws IOException {
    for (Checkpoint.Point point : checkpoint.points()) {
      if (!wanted.test(point.state())) {
        continue;
      }
      Predicate<Walker> fits = point.state().walkerCheck();
      for (WalkerFileRange range : point.ranges()) {
        try (WalkerReader reader = new WalkerReader(folder, List.of(range), range.first())) {
          for (int i = 0; i < range.count(); i++) {
            if (!fits.test(reader.read(1).get(0))) {
              throw new Damaged(folder.describe(range.file()), "it holds other walkers");
            }
          }
        }
      }
    }
  }
}
