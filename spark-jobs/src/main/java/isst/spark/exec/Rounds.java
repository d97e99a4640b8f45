package isst.spark.exec;

import static java.util.Objects.requireNonNull;

import isst.ensemble.Divergence;
import isst.ensemble.Progress;
import isst.ensemble.Round;
import isst.ensemble.Stage;
import isst.input.Binary;
import isst.spark.config.Job;
import isst.spark.store.Checkpoint;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/** Advances a job one round at a time, each a Spark job. */
public final class Rounds {
  private final Cluster cluster;
  private final Job job;
  private final String witness;
  private final Planner planner;
  private double taskSeconds;

  /** The sum of {@link #taskSeconds}, less the first round, which is mostly compilation. */
  private double timed;

  /**
   * What is about to happen.
   *
   * @param stage that of the point which is furthest behind
   * @param before the part of all the known steps that is done
   * @param after the part that will be done after this round
   * @param seconds how long the round should take
   * @param measured whether that rests on rounds long enough for the JIT to have done its work
   */
  public record Forecast(
      Stage.Kind stage, double before, double after, double seconds, boolean measured) {}

  /**
   * Prepares to run.
   *
   * @param witness a file that this driver has just put in the run's folder
   */
  public Rounds(Cluster cluster, Job job, String witness) {
    this.cluster = cluster;
    this.job = job;
    this.witness = witness;
    planner = new Planner(job);
  }

  /** How long the last round's tasks kept the cluster busy. */
  public double taskSeconds() {
    return taskSeconds;
  }

  /** Runs a round of about so many seconds, and returns the checkpoint to commit. */
  public Checkpoint advance(Checkpoint from, double seconds, Consumer<Forecast> listener)
      throws IOException {
    long start = System.nanoTime();
    int slots = cluster.slots();
    Planner.Plan plan = planner.next(from, slots, seconds);
    listener.accept(forecast(from, plan));
    List<Binary.Writable> work =
        plan.tasks().stream()
            .<Binary.Writable>map(slices -> out -> Binary.writeList(out, slices))
            .toList();
    Outcome outcome = cluster.run(AdvanceTask::run, work, witness);
    planner.record(plan, outcome);
    boolean first = taskSeconds == 0;
    taskSeconds =
        outcome.shares.values().stream().mapToDouble(Outcome.Share::seconds).sum()
            / Math.min(slots, work.size());

    timed += first ? 0 : taskSeconds;

    List<Checkpoint.Point> points = new ArrayList<>(from.points());
    plan.rounds()
        .forEach(
            (point, round) ->
                points.set(point, absorb(from.progress(point), point, round, outcome)));
    return new Checkpoint(
        from.rounds() + 1,
        from.seconds() + (System.nanoTime() - start) / 1e9,
        points,
        outcome.staged);
  }

  private Checkpoint.Point absorb(Progress progress, int point, Round round, Outcome outcome) {
    String divergence = outcome.divergences.get(point);
    if (divergence != null) {
      progress.diverged(new Divergence(job.prefix(point) + divergence));
      return new Checkpoint.Point(progress, List.of());
    }
    Outcome.Share share = requireNonNull(outcome.shares.get(point));
    progress.add(round, share.tally());
    return new Checkpoint.Point(progress, share.shards());
  }

  private Forecast forecast(Checkpoint checkpoint, Planner.Plan plan) {
    double done = 0;
    double now = 0;
    double left = 0;
    for (int point = 0; point < job.size(); point++) {
      Progress progress = checkpoint.progress(point);
      double walkers = job.experiment(point).walkers();
      Round round = plan.rounds().get(point);
      done += walkers * (progress.warmUpSteps() + progress.productionSteps());
      now += round == null ? 0 : walkers * (round.to() - round.from());
      left +=
          walkers
              * (progress.stepsLeftInStage()
                  + (progress.inProduction() ? 0 : job.experiment(point).steps()));
    }
    Stage.Kind stage =
        plan.rounds().values().stream()
            .map(round -> round.stage().kind())
            .min(Comparator.naturalOrder())
            .orElseThrow();
    return new Forecast(
        stage, done / (done + left), (done + now) / (done + left), plan.seconds(), timed > 1);
  }
}
