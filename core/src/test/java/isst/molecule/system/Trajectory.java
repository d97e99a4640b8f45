package isst.molecule.system;

import isst.density.BatchDensity;
import isst.density.SampledDensity;
import isst.ensemble.WalkerSeed;
import isst.model.Batch;
import isst.model.Evaluator;
import isst.model.Model;
import isst.model.Units;
import isst.sampler.langevin.Baoab;
import isst.sampler.langevin.BaoabMove;
import isst.simd.Lanes;
import isst.simd.RandomLanes;
import java.util.Arrays;

/** Plain Langevin dynamics of a batch at 300 K. */
final class Trajectory {
  static final double BETA = Units.MOLECULAR.betaAt(300);

  final Batch batch;
  private final Evaluator evaluator;
  private final BaoabMove baoab;

  /** Starts at rest. Lane l has the noise of walker {@code firstWalker} + l. */
  Trajectory(Model model, double timeStep, double friction, int firstWalker) {
    batch = new Batch(model);
    batch.fill(Systems.start(model));
    RandomLanes random = new RandomLanes();
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      random.restore(lane, new WalkerSeed(1, firstWalker + lane).laneState());
    }
    double[] beta = Lanes.rows(1);
    Arrays.fill(beta, BETA);
    evaluator = model.newEvaluator();
    BatchDensity density = new BatchDensity(SampledDensity.at(BETA), evaluator, batch);
    baoab = new BaoabMove(model, new Baoab(timeStep, friction, BETA), density, random, beta);
  }

  /** Takes over another trajectory's positions and velocities. */
  Trajectory from(Trajectory other) {
    System.arraycopy(other.batch.position, 0, batch.position, 0, batch.position.length);
    System.arraycopy(other.batch.velocity, 0, batch.velocity, 0, batch.velocity.length);
    return this;
  }

  Trajectory run(int steps) {
    evaluator.evaluate(batch);
    for (int step = 0; step < steps; step++) {
      step();
    }
    return this;
  }

  /** Makes one step from an evaluated position. */
  void step() {
    baoab.move();
    evaluator.evaluate(batch);
  }
}
