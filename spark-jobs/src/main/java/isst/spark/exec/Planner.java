package isst.spark.exec;

import isst.engine.Round;
import isst.engine.RoundResult;
import isst.engine.RunState;
import isst.estimate.SampleGrouping;
import isst.experiment.Pass;
import isst.model.Batch;
import isst.model.Model;
import isst.model.Trait;
import isst.spark.config.Footprint;
import isst.spark.config.Job;
import isst.spark.store.SampleBlockWriter;
import isst.spark.store.WalkerFileRange;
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

  /**
   * A batch takes as long however few its walkers. The executors are taken to be like the driver.
   */
  private static final int USUAL_BATCH = VectorModule.isPresent() ? Batch.size() : 8;

  /**
   * The steps of a first round, where the cost of a step could be anything. No round is planned
   * shorter, or the cost of loading a batch would be taken for that of a slow model.
   */
  private static final long TRIAL_STEPS = 50;

  /** The same where another program may take minutes for a step. */
  private static final long EXTERNAL_TRIAL_STEPS = 10;

  /** A task's sums are copied several times on their way to the driver, so they are kept small. */
  private static final double SUM_BYTES_PER_TASK = 8e6;

  /** Production may observe far more than the warm-up did, whose pace is all that is known. */
  private static final int OBSERVING_MARGIN = 4;

  /** As a bound on the sums in memory. Stored, they take under a quarter of it. */
  private static final double SUM_BYTES_PER_ROUND = 36e6;

  /** With this many units for each slot, a last wave that is part empty costs little. */
  private static final long WAVES_PER_ROUND = 4;

  /**
   * Where executors differ in speed, tasks are this much smaller, so that a slow one takes fewer.
   */
  private static final int UNEVEN_WAVES = 8;

  private final Job job;

  /** By point: the seconds that a unit takes for a step, or zero before it has been measured. */
  private final double[] pace;

  /**
   * The tasks of a round.
   *
   * @param unit the walkers in a unit
   */
  record Tasks(List<List<WalkerAssignment>> assignments, int unit, Cluster.Cost cost) {}

  Planner(Job job) {
    this.job = job;
    pace = new double[job.size()];
  }

  /** Returns the steps, by point, of a round of about so many seconds. */
  Map<Integer, Long> affordableSteps(List<RunState> states, Slots slots, double seconds) {
    List<Integer> points = admitted(states, slots.wanted());
    double secondsPerUnit =
        seconds / Math.ceil((double) units(points, unit(points, slots.wanted())) / slots.busy());
    Map<Integer, Long> affordable = new TreeMap<>();
    for (int point : points) {
      RunState state = states.get(point);
      boolean production = state.pass().isProduction();
      long steps =
          pace[point] > 0
              ? (long) (secondsPerUnit / pace[point])
              : trialSteps(point, secondsPerUnit);
      if (production && state.step() == 0) {
        steps /= OBSERVING_MARGIN;
      }
      // The pace is that of steps of one evaluation, and a step of the search is a whole quench.
      int cost = state.pass().phase().evaluationsPerStep(state.pass());
      // A short last round is all overhead, so stretch this one to take it in.
      long most =
          state.stepsLeftInPass() / 1.25 * cost < steps
              ? state.stepsLeftInPass()
              : Math.max(1, Math.max(fewestSteps(point), steps) / cost);
      affordable.put(
          point,
          production ? Math.min(most, SampleBlockWriter.longestRound(job.setup(point))) : most);
    }
    return affordable;
  }

  /** Shares some rounds' walkers, which are in these files, among tasks. */
  Tasks deal(
      SortedMap<Integer, Round> rounds,
      List<List<WalkerFileRange>> files,
      Slots cluster,
      boolean isUneven) {
    int slots = cluster.wanted();
    List<Integer> points = List.copyOf(rounds.keySet());
    int unit = unit(points, slots);
    long units = units(points, unit);
    double work = 0;
    double sumBytes = 0;
    int groups = 0;
    for (Map.Entry<Integer, Round> entry : rounds.entrySet()) {
      Pass pass = entry.getValue().pass();
      work += cost(entry.getKey(), entry.getValue()) * units(List.of(entry.getKey()), unit);
      groups += new SampleGrouping(pass.experiment().walkers()).groups();
      sumBytes +=
          pass.isProduction()
              ? pass.experiment().sumBytes()
              : pass.experiment().sampler().warmUpBytes(pass.experiment());
    }
    int fewestWaves = isUneven ? UNEVEN_WAVES : units >= 16L * slots ? 2 : 1;
    double waves = Math.max(fewestWaves, Math.ceil(sumBytes / SUM_BYTES_PER_TASK / slots));
    int tasks = (int) Math.min((double) units, waves * slots);
    return new Tasks(
        assign(rounds, files, unit, work / tasks),
        unit,
        new Cluster.Cost(
            work / Math.min(units, cluster.busy()),
            points.stream().allMatch(point -> pace[point] > 0),
            sumBytes / Math.min(tasks, groups)));
  }

  /** Takes note of how long some rounds' tasks took. */
  void record(SortedMap<Integer, Round> rounds, Tasks tasks, Outcome outcome) {
    rounds.forEach(
        (point, round) -> {
          Outcome.PointResult result = outcome.points.get(point);
          if (result != null && result.found() instanceof RoundResult.Tallied) {
            pace[point] =
                result.seconds() / units(List.of(point), tasks.unit) / (round.to() - round.from());
          }
        });
  }

  /**
   * Returns the first unfinished points, as many as have sums that fit in the driver at once. Of
   * those in production, whose sums each checkpoint writes, it takes few beyond what fills the
   * slots.
   */
  private List<Integer> admitted(List<RunState> states, int slots) {
    double room = Footprint.roomForSums((double) Runtime.getRuntime().maxMemory());
    double written = 0;
    long producing = 0;
    List<Integer> points = new ArrayList<>();
    for (int point = 0; point < job.size() && room > 0; point++) {
      RunState state = states.get(point);
      if (state.isFinished()) {
        continue;
      }
      double bytes = Footprint.tallyBytes(state.experiment());
      room -= bytes;
      if (!state.pass().isProduction()) {
        points.add(point);
      } else if (written < SUM_BYTES_PER_ROUND || producing < WAVES_PER_ROUND * slots) {
        points.add(point);
        written += bytes;
        producing += units(List.of(point), Batch.WIDEST);
      }
    }
    return points;
  }

  private int unit(List<Integer> points, int slots) {
    if (allAre(points, Trait.SINGLE_WALKER)) {
      return 1;
    }
    boolean scalar = allAre(points, Trait.SCALAR);
    int unit = Batch.WIDEST;
    while (unit > (scalar ? 1 : USUAL_BATCH) && units(points, unit / 2) <= slots) {
      unit /= 2;
    }
    return unit;
  }

  private boolean allAre(List<Integer> points, Trait trait) {
    return points.stream().allMatch(point -> job.experiment(point).model().is(trait));
  }

  private long units(List<Integer> points, int unit) {
    return points.stream()
        .mapToLong(point -> (job.experiment(point).walkers() + unit - 1) / unit)
        .sum();
  }

  private long trialSteps(int point, double seconds) {
    Model model = job.experiment(point).model();
    return model.is(Trait.CHEAP)
        ? (long) (seconds * 2e6 / (model.dimension() + 20))
        : fewestSteps(point);
  }

  private long fewestSteps(int point) {
    return job.experiment(point).model().is(Trait.EXTERNAL) ? EXTERNAL_TRIAL_STEPS : TRIAL_STEPS;
  }

  /** The seconds that a unit should take. Before any measurement only the ratios matter. */
  private double cost(int point, Round round) {
    return (round.to() - round.from())
        * (pace[point] > 0 ? pace[point] : 1e-7 * job.experiment(point).model().dimension());
  }

  /** Deals units to tasks in order, so that each task has a few runs of ids and so much work. */
  private List<List<WalkerAssignment>> assign(
      SortedMap<Integer, Round> rounds, List<List<WalkerFileRange>> files, int unit, double each) {
    SortedMap<Integer, List<WalkerAssignment>> tasks = new TreeMap<>();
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
              .add(
                  assignment(
                      files.get(point), point, entry.getValue(), first, Math.min(end, walkers)));
          first = end;
        }
      }
    }
    return List.copyOf(tasks.values());
  }

  private static WalkerAssignment assignment(
      List<WalkerFileRange> files, int point, Round round, int first, int end) {
    return new WalkerAssignment(
        point, round, first, end, WalkerFileRange.holding(files, first, end));
  }
}
