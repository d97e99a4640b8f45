package isst.spark.exec;

import isst.ensemble.Progress;
import isst.ensemble.Round;
import isst.ensemble.RoundRunner;
import isst.model.Model;
import isst.model.Trait;
import isst.spark.config.Footprint;
import isst.spark.config.Job;
import isst.spark.store.Checkpoint;
import isst.spark.store.Shard;
import isst.spark.store.SlabWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Sizes rounds by the clock and tasks by the cluster. No result depends on either.
 *
 * <p>Walkers are dealt out in <em>units</em> that fill a batch on any processor. Each point gets as
 * many steps as make its units take about as long as the others'.
 */
final class Planner {
  private static final int WIDEST_BATCH = 16;

  /**
   * A batch takes as long however few its walkers. The executors are taken to be like the driver.
   */
  private static final int USUAL_BATCH = VectorModule.isPresent() ? RoundRunner.batchSize() : 8;

  /**
   * The steps of a first round, where the cost of a step could be anything. No round is planned
   * shorter, or the cost of loading a batch would be taken for that of a slow model.
   */
  private static final long TRIAL_STEPS = 50;

  /** A task's sums are copied several times on their way to the driver, so they are kept small. */
  private static final double SUM_BYTES_PER_TASK = 8e6;

  /** Production may observe far more than the warm-up did, whose pace is all that is known. */
  private static final int OBSERVING_MARGIN = 4;

  private final Job job;

  /** By point: the seconds that a unit takes for a step, or zero before it has been measured. */
  private final double[] pace;

  /** One round for each of some points, and the tasks that make them. */
  record Plan(
      SortedMap<Integer, Round> rounds, List<List<Slice>> tasks, int unit, double seconds) {}

  Planner(Job job) {
    this.job = job;
    pace = new double[job.size()];
  }

  /** Plans a round of about so many seconds. */
  Plan next(Checkpoint checkpoint, int slots, double seconds) {
    List<Integer> points = admitted(checkpoint);
    int unit = unit(points, slots);
    long units = units(points, unit);
    double secondsPerUnit = seconds / Math.ceil((double) units / slots);
    SortedMap<Integer, Round> rounds = new TreeMap<>();
    double work = 0;
    double sumBytes = 0;
    for (int point : points) {
      Progress progress = checkpoint.progress(point);
      long steps =
          pace[point] > 0
              ? (long) (secondsPerUnit / pace[point])
              : trialSteps(point, secondsPerUnit);
      if (progress.inProduction() && progress.productionSteps() == 0) {
        steps /= OBSERVING_MARGIN;
      }
      // A short last round is all overhead, so stretch this one to take it in.
      long most =
          progress.stepsLeftInStage() / 1.25 < steps
              ? progress.stepsLeftInStage()
              : Math.max(TRIAL_STEPS, steps);
      if (progress.inProduction()) {
        most = Math.min(most, SlabWriter.longestRound(job.setup(point)));
        sumBytes += Footprint.sumBytes(job.experiment(point));
      }
      rounds.put(point, progress.nextRound(most));
      work += cost(point, rounds.get(point)) * units(List.of(point), unit);
    }
    double waves =
        Math.max(units >= 16L * slots ? 2 : 1, Math.ceil(sumBytes / SUM_BYTES_PER_TASK / slots));
    int tasks = (int) Math.min((double) units, waves * slots);
    return new Plan(
        rounds, deal(checkpoint, rounds, unit, work / tasks), unit, work / Math.min(units, slots));
  }

  /** Takes note of how long a round's tasks took. */
  void record(Plan plan, Outcome outcome) {
    plan.rounds.forEach(
        (point, round) -> {
          Outcome.Share share = outcome.shares.get(point);
          if (share != null) {
            pace[point] =
                share.seconds() / units(List.of(point), plan.unit) / (round.to() - round.from());
          }
        });
  }

  /** Returns the unfinished points, or as many as have sums that fit in the driver at once. */
  private List<Integer> admitted(Checkpoint checkpoint) {
    double room = Math.min(500e6, Runtime.getRuntime().maxMemory() / 8.0);
    List<Integer> points = new ArrayList<>();
    for (int point = 0; point < job.size() && room > 0; point++) {
      if (!checkpoint.progress(point).isFinished()) {
        points.add(point);
        room -= Footprint.sumBytes(job.experiment(point));
      }
    }
    return points;
  }

  private int unit(List<Integer> points, int slots) {
    boolean scalar =
        points.stream().allMatch(point -> job.experiment(point).model().is(Trait.SCALAR));
    int unit = WIDEST_BATCH;
    while (unit > (scalar ? 1 : USUAL_BATCH) && units(points, unit / 2) <= slots) {
      unit /= 2;
    }
    return unit;
  }

  private long units(List<Integer> points, int unit) {
    return points.stream()
        .mapToLong(point -> (job.experiment(point).walkers() + unit - 1) / unit)
        .sum();
  }

  private long trialSteps(int point, double seconds) {
    Model model = job.experiment(point).model();

    return model.is(Trait.CHEAP) ? (long) (seconds * 2e6 / (model.dimension() + 20)) : TRIAL_STEPS;
  }

  /** The seconds that a unit should take. Before any measurement only the ratios matter. */
  private double cost(int point, Round round) {
    return (round.to() - round.from())
        * (pace[point] > 0 ? pace[point] : 1e-7 * job.experiment(point).model().dimension());
  }

  /** Deals units to tasks in order, so that each task has a few runs of ids and so much work. */
  private List<List<Slice>> deal(
      Checkpoint checkpoint, SortedMap<Integer, Round> rounds, int unit, double each) {
    SortedMap<Integer, List<Slice>> tasks = new TreeMap<>();
    double dealt = 0;
    for (Map.Entry<Integer, Round> entry : rounds.entrySet()) {
      int point = entry.getKey();
      double cost = cost(point, entry.getValue());
      int walkers = job.experiment(point).walkers();
      int first = 0;
      for (int end = unit; first < walkers; end += unit) {
        int task = (int) ((dealt + cost / 2) / each);
        dealt += cost;
        if (end >= walkers || (int) ((dealt + cost / 2) / each) != task) {
          tasks
              .computeIfAbsent(task, key -> new ArrayList<>())
              .add(slice(checkpoint, point, entry.getValue(), first, Math.min(end, walkers)));
          first = end;
        }
      }
    }
    return List.copyOf(tasks.values());
  }

  private static Slice slice(Checkpoint checkpoint, int point, Round round, int first, int end) {
    List<Shard> shards =
        checkpoint.points().get(point).shards().stream()
            .filter(shard -> shard.first() < end && shard.end() > first)
            .toList();
    return new Slice(point, round, first, end, shards);
  }
}
