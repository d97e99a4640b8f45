package isst.spark.exec;

import static java.util.Objects.requireNonNull;

import isst.engine.Backend;
import isst.engine.Round;
import isst.engine.RoundResult;
import isst.engine.RunState;
import isst.input.Binary;
import isst.spark.config.Job;
import isst.spark.store.Checkpoint;
import isst.spark.store.Folder;
import isst.spark.store.ModelFingerprint;
import isst.spark.store.SampleBlock;
import isst.spark.store.WalkerFileRange;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;

/**
 * Runs each round on a {@link Cluster}. Walkers stay in the run's folder, and the driver holds
 * sums.
 */
public final class SparkBackend implements Backend {
  /** Before this, and while the rate still doubles, the JIT is at work and no forecast holds. */
  private static final double SECONDS_TO_COMPILE = 4;

  private final Cluster cluster;
  private final Job job;
  private final String sharedFolderProbe;
  private final Planner planner;
  private final DoubleSupplier roundSeconds;
  private final Consumer<Forecast> listener;

  /** By point: where its walkers are. */
  private final List<List<WalkerFileRange>> walkerFiles;

  /** The points that have moved since the last checkpoint. */
  private final Set<Integer> advanced = new HashSet<>();

  private List<RunState> states;
  private List<Checkpoint.Staged> staged = List.of();
  private double seconds;
  private double taskSeconds;
  private double lastRate;

  /** The sum of {@link #taskSeconds}, less the first round, which is mostly compilation. */
  private double timed;

  /**
   * Prepares to go on from a checkpoint.
   *
   * @param sharedFolderProbe a file that this driver has just put in the run's folder
   * @param roundSeconds how long the next round should take
   * @param listener hears of each round as it starts
   */
  public SparkBackend(
      Cluster cluster,
      Job job,
      Checkpoint from,
      String sharedFolderProbe,
      DoubleSupplier roundSeconds,
      Consumer<Forecast> listener) {
    this.cluster = cluster;
    this.job = job;
    this.sharedFolderProbe = sharedFolderProbe;
    this.roundSeconds = roundSeconds;
    this.listener = listener;
    planner = new Planner(job);
    walkerFiles = new ArrayList<>(from.points().stream().map(Checkpoint.Point::ranges).toList());
    states = from.states();
    seconds = from.seconds();
  }

  @Override
  public Map<Integer, Long> affordableSteps(List<RunState> current) {
    states = current;
    return planner.affordableSteps(current, cluster.slots(), roundSeconds.getAsDouble());
  }

  @Override
  public Map<Integer, RoundResult> advance(SortedMap<Integer, Round> rounds) throws IOException {
    long start = System.nanoTime();
    Slots slots = cluster.slots();
    Planner.Tasks tasks = planner.deal(rounds, walkerFiles, slots, cluster.isUneven());
    Forecast forecast = Forecast.of(states, rounds, tasks.cost().seconds());
    double rate = forecast.rate().orElse(lastRate);
    boolean settled = timed > SECONDS_TO_COMPILE && rate < 2 * lastRate;
    lastRate = rate;
    listener.accept(settled ? forecast : forecast.withoutRate());
    List<Binary.Writable> work =
        tasks.assignments().stream()
            .<Binary.Writable>map(own -> out -> Binary.writeList(out, own))
            .toList();

    Outcome outcome = cluster.run(AdvanceTask::run, work, tasks.cost(), sharedFolderProbe);

    planner.record(rounds, tasks, outcome);
    boolean first = taskSeconds == 0;
    taskSeconds =
        outcome.points.values().stream().mapToDouble(Outcome.PointResult::seconds).sum()
            / Math.min(slots.busy(), work.size());
    timed += first ? 0 : taskSeconds;
    staged = outcome.staged;
    advanced.addAll(rounds.keySet());
    seconds += (System.nanoTime() - start) / 1e9;
    return rounds.keySet().stream()
        .collect(Collectors.toMap(point -> point, point -> take(point, outcome)));
  }

  private RoundResult take(int point, Outcome outcome) {
    Outcome.PointResult result = requireNonNull(outcome.points.get(point));
    if (result.found() instanceof RoundResult.Diverged diverged) {
      walkerFiles.set(point, List.of());
      return new RoundResult.Diverged(job.prefix(point) + diverged.message());
    }
    walkerFiles.set(
        point,
        result.ranges().stream().sorted(Comparator.comparingInt(WalkerFileRange::first)).toList());
    return result.found();
  }

  /** How long the last round's tasks kept the cluster busy. */
  public double taskSeconds() {
    return taskSeconds;
  }

  /** Whether the last round has kept samples or finished a point, which a checkpoint must take. */
  public boolean needsCheckpoint(List<RunState> after) {
    return !staged.isEmpty() || advanced.stream().anyMatch(point -> after.get(point).isFinished());
  }

  /** Returns the checkpoint that commits the rounds since another, given the states after them. */
  public Checkpoint checkpoint(Folder folder, Checkpoint before, List<RunState> after)
      throws IOException {
    List<Checkpoint.Point> points = new ArrayList<>(before.points());
    for (int point : advanced) {
      List<WalkerFileRange> ranges = walkerFiles.get(point);
      points.set(
          point,
          new Checkpoint.Point(
              after.get(point),
              ranges,
              ModelFingerprint.of(folder, job.experiment(point), ranges),
              Optional.empty()));
    }
    advanced.clear();
    // A point that has returned to its warm-up keeps none of its samples.
    List<Checkpoint.Staged> kept =
        staged.stream()
            .filter(
                file ->
                    after
                        .get(SampleBlock.of(file.destination()).orElseThrow().point())
                        .pass()
                        .isProduction())
            .toList();
    return new Checkpoint(before.rounds() + 1, seconds, points, kept);
  }
}
