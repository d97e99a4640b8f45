package isst.ensemble;

import isst.dynamics.Baoab;
import isst.estimate.Layout;
import isst.model.Batch;
import isst.model.Evaluator;
import isst.model.Model;
import isst.simd.Lanes;
import isst.simd.Pipeline;
import isst.simd.RandomLanes;
import isst.tempering.Tempering;
import java.util.List;
import java.util.stream.IntStream;

/** A batch of walkers in the lanes of the engine: puts them in, moves them, and takes them out. */
final class Crew {
  /** Steps between wrappings of the coordinates. */
  private static final int WRAP_EVERY = 64;

  final Batch batch;
  final Tempering tempering;
  final RoundTrips trips = new RoundTrips();

  private final RandomLanes random = new RandomLanes();
  private final Evaluator evaluator;
  private final Pipeline step;
  private final double[] observables;
  private final double[] sample;
  private long steps;

  Crew(Experiment experiment, Stage stage) {

    Model model = experiment.model();
    batch = new Batch(model.dimension());
    evaluator = model.newEvaluator();
    tempering = new Recipe(experiment, stage.kind()).tempering(stage, batch.energy, random);
    Baoab baoab = new Baoab(model, experiment.dynamics(), batch, random, tempering.beta);
    step = new Pipeline(baoab::move, this::wrap, () -> evaluator.evaluate(batch));
    observables = Lanes.rows(model.observables().size());
    sample = Lanes.rows(Layout.ENERGY + 1 + model.observables().size());
  }

  /** Puts walkers in the lanes, after so many steps of the stage. Idle lanes copy the last. */
  void load(List<Walker> walkers, long stepsMade) {
    steps = stepsMade;
    batch.walkers = walkers.size();
    tempering.reset();
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      Walker walker = walkers.get(Math.min(lane, walkers.size() - 1));
      Lanes.set(batch.position, lane, walker.position());
      Lanes.set(batch.velocity, lane, walker.velocity());
      random.restore(lane, walker.random());
      tempering.beta[lane] = walker.beta();
      trips.legs[lane] = steps == 0 ? 0 : walker.leg();
      restoreMemory(lane, walker.memory());
    }
    evaluator.evaluate(batch);
    if (steps == 0) {
      tempering.begin();
    }
  }

  private void restoreMemory(int lane, double[] memory) {
    int next = 0;
    for (double[] rows : tempering.memory()) {
      for (int i = lane; i < rows.length && next < memory.length; i += Lanes.COUNT) {
        rows[i] = memory[next++];
      }
    }
  }

  /** Makes one step, up to the new energies. */
  void step() {
    steps++;
    step.run();
  }

  private void wrap() {
    if (steps % WRAP_EVERY == 0) {
      evaluator.wrap(batch);
    }
  }

  /** Returns the sample at the current position, in an array that the next call overwrites. */
  double[] sample() {
    tempering.logMixture(sample);
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      sample[Layout.LEVEL * Lanes.COUNT + lane] = tempering.level(lane);
      sample[Layout.LOG_LEVEL_WEIGHT * Lanes.COUNT + lane] = tempering.logLevelWeight(lane);
    }
    System.arraycopy(batch.energy, 0, sample, Layout.ENERGY * Lanes.COUNT, Lanes.COUNT);
    evaluator.observe(batch, observables);
    System.arraycopy(
        observables, 0, sample, sample.length - observables.length, observables.length);
    return sample;
  }

  /** Returns the walker in a lane. */
  Walker unload(int lane, double[] waiting) {
    double[] position = new double[batch.dimension];
    double[] velocity = new double[batch.dimension];
    Lanes.get(batch.position, lane, position);
    Lanes.get(batch.velocity, lane, velocity);
    double[] memory =
        tempering.memory().stream()
            .flatMapToDouble(
                rows ->
                    IntStream.range(0, rows.length / Lanes.COUNT)
                        .mapToDouble(k -> rows[k * Lanes.COUNT + lane]))
            .toArray();
    return new Walker(
        position,
        velocity,
        random.save(lane),
        tempering.beta[lane],
        trips.legs[lane],
        memory,
        waiting);
  }
}
