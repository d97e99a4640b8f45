package isst.ensemble;

import isst.dynamics.Baoab;
import isst.dynamics.BaoabMove;
import isst.estimate.SumIndex;
import isst.experiment.Experiment;
import isst.fitting.Scales;
import isst.model.Batch;
import isst.model.Evaluator;
import isst.model.Model;
import isst.simd.LaneArray;
import isst.simd.Pipeline;
import isst.simd.RandomLanes;
import isst.tempering.Tempering;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** Moves a batch by BAOAB, under the force that a {@link Tempering} scales. */
public final class LangevinIntegrator implements BatchIntegrator {
  /** Steps between wrappings of the coordinates. */
  private static final int WRAP_EVERY = 64;

  /** Steps between looks for steep points. */
  private static final int STEEPNESS_EVERY = 8;

  private final Model model;
  private final Baoab baoab;
  private final String phase;
  private final Batch batch;
  private final RandomLanes random = new RandomLanes();
  private final Evaluator evaluator;
  private final Tempering tempering;
  private final RoundTrips trips = new RoundTrips();
  private final LangevinMonitor monitor;
  private final WeightRecorder weights;
  private final Pipeline move;
  private final boolean doubtsModel;
  private final boolean production;
  private final StepErrorMonitor errors;
  private final SteepestPoints steepest;
  private final double[] observables;
  private int first;
  private long stepsMade;

  /**
   * Creates the integrator.
   *
   * @param phase its name, for messages
   * @param tempering makes the tempering, from the batch's row of energies and its generators
   */
  public LangevinIntegrator(
      Experiment experiment,
      Baoab baoab,
      String phase,
      BiFunction<double[], RandomLanes, Tempering> tempering,
      Tally tally) {
    model = experiment.model();
    this.baoab = baoab;
    this.phase = phase;
    batch = new Batch(model);
    evaluator = model.newEvaluator();
    this.tempering = tempering.apply(batch.energy, random);
    monitor = new LangevinMonitor(experiment, baoab, batch, this.tempering, trips, tally.totals);
    production = phase.equals("production");
    doubtsModel = experiment.doubtsModel();
    errors =
        new StepErrorMonitor(
            batch,
            this.tempering.beta,
            experiment.along().isPresent() ? evaluator::evaluateUnbiased : copy -> {},
            tally.checks);
    steepest =
        new SteepestPoints(
            batch,
            Arrays.stream(model.masses()).map(mass -> 1 / Math.sqrt(mass)).toArray(),
            tally.steepest);
    weights = new WeightRecorder(experiment, production, this.tempering, batch, tally);
    BaoabMove dynamics = new BaoabMove(model, baoab, batch, random, this.tempering.beta);
    move = new Pipeline(dynamics::move, this::wrap, () -> evaluator.evaluate(batch));
    observables = new LaneArray(model.observables().size()).values;
  }

  @Override
  public Batch batch() {
    return batch;
  }

  @Override
  public void load(int first, List<Walker> walkers, long stepsMade) {
    this.first = first;
    this.stepsMade = stepsMade;
    tempering.reset();
    batch.load(
        walkers,
        (walker, lane) -> {
          walker.enter(lane, batch, random, tempering.memory());
          tempering.beta[lane] = walker.beta();
          trips.legs[lane] = stepsMade == 0 ? 0 : walker.leg();
        });
    evaluator.evaluate(batch);
    if (stepsMade == 0) {
      tempering.begin();
    }
    requireFinite();
    weights.begin(first, stepsMade);
    steepest.reset();
  }

  @Override
  public void step(long step) {
    stepsMade = step;
    boolean measured = doubtsModel && production && StepErrorMonitor.isDue(step);
    if (measured) {
      errors.beforeStep();
    }
    move.run();
    requireFinite();
    if (measured) {
      errors.afterStep();
    }
    tempering.weigh(step);
  }

  private void wrap() {
    if (stepsMade % WRAP_EVERY == 0) {
      evaluator.wrap(batch);
    }
  }

  private void requireFinite() {
    for (int lane = 0; lane < batch.walkers; lane++) {
      if (!(Math.abs(batch.energy[lane]) < Model.FORBIDDEN)) {
        throw Divergence.of(
            first + lane,
            stepsMade,
            phase,
            batch.energy[lane],
            baoab.timeStep(),
            doubtsModel,
            model);
      }
    }
  }

  @Override
  public void sample(LaneArray sample) {
    tempering.logMixture(sample.values);
    for (int lane = 0; lane < batch.walkers; lane++) {
      sample.set(SumIndex.LEVEL, lane, tempering.level(lane));
      sample.set(SumIndex.LOG_LEVEL_WEIGHT, lane, tempering.logLevelWeight(lane));
    }
    evaluator.observe(batch, observables);
    sample.setRows(SumIndex.ENERGY, batch.energy);
    sample.setRows(SumIndex.ENERGY + 1, observables);
  }

  @Override
  public void endStep(long step) {
    tempering.advance(step);
    monitor.look(first, step);
    weights.look(step);
    if (doubtsModel
        && !production
        && step % STEEPNESS_EVERY == 0
        && batch.dimension <= Scales.MOST_DENSE) {
      steepest.look(first, lane -> true);
    }
  }

  @Override
  public List<Walker> unload(List<double[]> waiting) {
    weights.end();
    return IntStream.range(0, batch.walkers)
        .mapToObj(
            lane ->
                Walker.leave(
                    lane,
                    batch,
                    random,
                    tempering.memory(),
                    tempering.beta[lane],
                    trips.legs[lane],
                    waiting.get(lane)))
        .toList();
  }

  @Override
  public void close() {
    evaluator.close();
  }
}
