package isst.ensemble;

import isst.dynamics.MetropolisMove;
import isst.dynamics.NodeMixture;
import isst.dynamics.Proposals;
import isst.estimate.ExactSums;
import isst.estimate.Grouping;
import isst.estimate.SumIndex;
import isst.experiment.Experiment;
import isst.fitting.Draw;
import isst.fitting.Scales;
import isst.model.Batch;
import isst.model.Evaluator;
import isst.model.Model;
import isst.simd.LaneArray;
import isst.simd.Pipeline;
import isst.simd.RandomLanes;
import isst.tempering.Ladder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Moves a batch by {@link MetropolisMove}s, and in the warm-up keeps what there is to learn from.
 */
public final class MetropolisIntegrator implements BatchIntegrator {
  /** Steps at least this part of the longest count toward a node's acceptance. */
  private static final double LONG_STEP = 0.7;

  private final Task task;
  private final Tally tally;
  private final Batch batch;
  private final Evaluator evaluator;
  private final RandomLanes random = new RandomLanes();
  private final NodeMixture mixture;
  private final MetropolisMove move;
  private final RoundTrips trips = new RoundTrips();
  private final SteepestPoints steepest;
  private final Grouping grouping;
  private final double[] observables;
  private final Pipeline watch;
  private int first;
  private long stepsMade;

  /**
   * What to sample in one pass.
   *
   * @param starts the positions that walkers take in turn at the start; with none they stay put
   * @param draws what to keep for fitting, in the warm-up
   * @param findsSteps whether each walker adapts its own step as it goes, which is not exact
   */
  public record Task(
      Ladder ladder,
      double[] logWeights,
      Proposals proposals,
      List<double[]> starts,
      Optional<DrawSchedule> draws,
      boolean findsSteps) {}

  /** Creates the integrator. */
  public MetropolisIntegrator(Experiment experiment, Task task, Tally tally) {
    Model model = experiment.model();
    this.task = task;
    this.tally = tally;
    batch = new Batch(model.dimension());
    evaluator = model.newEvaluator();
    mixture = new NodeMixture(model, task.ladder, task.logWeights, task.proposals, batch);
    move = new MetropolisMove(batch, evaluator, mixture, task.ladder, task.proposals, random);
    steepest = new SteepestPoints(batch, task.proposals.scales().deviations(0), tally.steepest);
    grouping = new Grouping(experiment.walkers());
    observables = new LaneArray(model.observables().size()).values;
    List<Runnable> watchers = new ArrayList<>(List.of(this::countRoundTrips));
    if (task.draws.isPresent()) {
      watchers.addAll(List.of(this::countAcceptances, () -> keepDraws(task.draws.get())));
      if (batch.dimension <= Scales.MOST_DENSE) {
        watchers.add(() -> steepest.look(first, mixture::isOnLadder));
      }
    }
    watch = new Pipeline(watchers.toArray(Runnable[]::new));
  }

  @Override
  public Batch batch() {
    return batch;
  }

  @Override
  public void load(int first, List<Walker> walkers, long stepsMade) {
    this.first = first;
    batch.load(
        walkers,
        (walker, lane) -> {
          walker.enter(lane, batch, random, memory());
          trips.legs[lane] = stepsMade == 0 ? 0 : walker.leg();
          if (stepsMade == 0 && !task.starts.isEmpty()) {
            batch.set(
                lane, task.starts.get((first + lane) % task.starts.size()), walker.velocity());
          }
        });
    if (stepsMade == 0) {
      if (task.findsSteps) {
        evaluator.wrap(batch);
      }
      move.restart();
    }
    move.load();
    steepest.reset();
  }

  private List<LaneArray> memory() {
    return List.of(move.threshold, move.stretch);
  }

  @Override
  public void step(long step) {
    move.move();
  }

  @Override
  public void sample(LaneArray sample) {
    for (int lane = 0; lane < batch.walkers; lane++) {
      sample.set(
          SumIndex.LOG_MIXTURE, lane, mixture.logSampled[lane] + batch.untemperedEnergy[lane]);
      sample.set(SumIndex.LOG_HOT_WEIGHT, lane, mixture.logWeight(NodeMixture.End.HOT, lane));
      sample.set(SumIndex.LOG_COLD_WEIGHT, lane, mixture.logWeight(NodeMixture.End.COLD, lane));
    }
    evaluator.observe(batch, observables);
    sample.setRows(SumIndex.ENERGY, batch.energy);
    sample.setRows(SumIndex.ENERGY + 1, observables);
  }

  @Override
  public void endStep(long step) {
    stepsMade = step;
    watch.run();
  }

  private void countRoundTrips() {
    for (int lane = 0; lane < batch.walkers; lane++) {
      int node = move.nodes[lane];
      boolean hot = node == 0 || node == mixture.nodeOf(NodeMixture.End.HOT);
      boolean cold = node == task.ladder.size() - 1 || node == mixture.nodeOf(NodeMixture.End.COLD);
      if (trips.finishes(lane, hot, cold)) {
        tally.totals.row(grouping.groupOf(first + lane)).add(Tally.ROUND_TRIPS, 1);
      }
    }
  }

  private void countAcceptances() {
    for (int lane = 0; lane < batch.walkers; lane++) {
      countAcceptance(lane, move.nodes[lane]);
    }
  }

  private void countAcceptance(int lane, int node) {
    if (node >= task.ladder.size() || move.stepPart[lane] < LONG_STEP) {
      return;
    }
    ExactSums sums = tally.checks.row(node);
    sums.add(Tally.TRIED, 1);
    sums.add(Tally.ACCEPTED, move.acceptance[lane]);
    if (task.findsSteps) {
      // The step holds steady where three in four are accepted.
      double stretched = move.stretch.get(0, lane) * (0.6 + 0.55 * move.acceptance[lane]);
      move.stretch.set(0, lane, Math.min(stretched, 1e6));
    }
  }

  /** A walker that has not yet found a place where the model is finite gives none. */
  private void keepDraws(DrawSchedule schedule) {
    int giving = schedule.giving(first, batch.walkers, stepsMade);
    for (int lane = 0; lane < giving; lane++) {
      if (mixture.logSampled[lane] > -Math.sqrt(Model.FORBIDDEN)) {
        Draw draw =
            new Draw(
                batch.energy[lane],
                batch.untemperedEnergy[lane],
                mixture.logSampled[lane],
                batch.positionOf(lane),
                batch.of(batch.gradient, lane),
                batch.of(batch.untemperedGradient, lane));
        tally.points.put((first + lane) * Experiment.MAX_STEPS + stepsMade, draw.packed());
      }
    }
  }

  @Override
  public List<Walker> unload(List<double[]> waiting) {
    return IntStream.range(0, batch.walkers)
        .mapToObj(
            lane ->
                Walker.leave(lane, batch, random, memory(), 0, trips.legs[lane], waiting.get(lane)))
        .toList();
  }

  @Override
  public void close() {
    evaluator.close();
  }
}
