package isst.sampler.langevin;

import isst.density.BatchDensity;
import isst.ensemble.Tally;
import isst.ensemble.WalkerLanes;
import isst.estimate.ExactSums;
import isst.model.Model;
import isst.sampler.langevin.tempering.Tempering;
import isst.simd.LaneArray;
import isst.simd.Pipeline;
import isst.simd.Rows;
import java.util.ArrayList;
import java.util.List;

/**
 * Counts a batch's round trips, and measures its kinetic temperature and stiffness for {@link
 * LangevinChecks}. With mass m, velocity v, force F and time step Δt, the two sums are of β_ref m
 * v² and β_ref (F Δt)² / m. In equilibrium a degree of freedom adds 1 to the first, and (angular
 * frequency × Δt)² to the second.
 */
public final class LangevinMonitor {
  /**
   * The table whose only row holds the kinetic sum, the stiffness sum and the number of readings.
   */
  public static final Tally.Statistic READINGS = new Tally.Statistic("readings", 3);

  static final int KINETIC = 0;
  static final int STIFFNESS = 1;
  static final int COUNT = 2;

  private static final int TRIPS_EVERY = 8;
  private static final int READINGS_EVERY = 128;

  private final Baoab dynamics;
  private final Tempering tempering;
  private final WalkerLanes walkers;
  private final ExactSums sums;
  private final double[] kinetic = new LaneArray(1).values;
  private final double[] stiffness = new LaneArray(1).values;
  private final List<Runnable> stages = new ArrayList<>();
  private final Pipeline read;

  LangevinMonitor(
      Model model,
      Baoab dynamics,
      BatchDensity density,
      Tempering tempering,
      WalkerLanes walkers,
      Tally tally) {
    this.dynamics = dynamics;
    this.tempering = tempering;
    this.walkers = walkers;
    sums = tally.sums(READINGS).row(0);
    int rows = model.dimension();
    double[] masses = model.masses();
    double[] mobilities = model.mobilities();
    double[] scratch = new LaneArray(rows).values;
    double[] velocity = inLanes(walkers.batch.velocity);
    double[] gradient = inLanes(walkers.batch.gradient);
    double[] sharedGradient = inLanes(density.sharedGradient);
    stages.add(() -> Rows.scale(masses, velocity, scratch));
    stages.add(() -> Rows.dot(scratch, velocity, kinetic, rows));
    stages.add(() -> Rows.multiply(gradient, tempering.beta, scratch, rows));
    stages.add(() -> Rows.combine(1, scratch, 1, sharedGradient, 0, scratch, rows));
    stages.add(() -> Rows.scale(mobilities, scratch, scratch));
    stages.add(() -> Rows.dot(scratch, scratch, stiffness, rows));
    read = new Pipeline(stages);
  }

  /** The kernels need lane arrays, so a single walker's coordinates are first copied to lane 0. */
  private double[] inLanes(double[] coordinates) {
    if (walkers.batch.width > 1) {
      return coordinates;
    }
    LaneArray copy = new LaneArray(coordinates.length);
    stages.add(() -> copy.setLane(0, coordinates));
    return copy.values;
  }

  /** Updates the round trips and takes a reading, at the steps where each is due. */
  void look(long step) {
    if (step % TRIPS_EVERY != 0) {
      return;
    }
    for (int lane = 0; lane < walkers.batch.walkers; lane++) {
      walkers.visit(lane, tempering.isHot(lane), tempering.isCold(lane));
    }
    if (step % READINGS_EVERY == 0) {
      read.run();
      double beta = dynamics.referenceBeta();
      for (int lane = 0; lane < walkers.batch.walkers; lane++) {
        sums.add(KINETIC, beta * kinetic[lane]);
        sums.add(STIFFNESS, dynamics.timeStep() * dynamics.timeStep() * stiffness[lane] / beta);
        sums.add(COUNT, 1);
      }
    }
  }
}
