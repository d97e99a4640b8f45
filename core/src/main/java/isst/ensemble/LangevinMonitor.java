package isst.ensemble;

import isst.dynamics.Baoab;
import isst.estimate.ExactSums;
import isst.estimate.Grouping;
import isst.estimate.SumTable;
import isst.experiment.Experiment;
import isst.model.Batch;
import isst.simd.LaneArray;
import isst.simd.Pipeline;
import isst.simd.Rows;
import isst.tempering.Tempering;
import java.util.Arrays;

/**
 * Watches a batch for the diagnostics. Besides round trips it reads two sums over the coordinates.
 * In equilibrium each degree of freedom adds 1 to β_ref m v², and (ω Δt)² to β_ref (F Δt)² / m,
 * where ω is the frequency at which it vibrates.
 */
final class LangevinMonitor {
  private static final int TRIPS_EVERY = 8;
  private static final int READINGS_EVERY = 128;

  private final Batch batch;
  private final Tempering tempering;
  private final RoundTrips trips;
  private final SumTable totals;
  private final Grouping grouping;
  private final Baoab dynamics;
  private final double[] kinetic = new LaneArray(1).values;
  private final double[] stiffness = new LaneArray(1).values;
  private final Pipeline read;

  LangevinMonitor(
      Experiment experiment,
      Baoab dynamics,
      Batch batch,
      Tempering tempering,
      RoundTrips trips,
      SumTable totals) {
    this.dynamics = dynamics;
    this.batch = batch;
    this.tempering = tempering;
    this.trips = trips;
    this.totals = totals;
    grouping = new Grouping(experiment.walkers());

    int rows = batch.dimension;
    double[] masses = experiment.model().masses();
    double[] mobility = Arrays.stream(masses).map(mass -> 1 / Math.sqrt(mass)).toArray();
    double[] scratch = new LaneArray(rows).values;
    Batch lanes = batch.inLanes();
    read =
        new Pipeline(
            batch::inLanes,
            () -> Rows.scale(masses, lanes.velocity, scratch),
            () -> Rows.dot(scratch, lanes.velocity, kinetic, rows),
            () -> Rows.multiply(lanes.gradient, tempering.beta, scratch, rows),
            () -> Rows.combine(1, scratch, 1, lanes.untemperedGradient, 0, scratch, rows),
            () -> Rows.scale(mobility, scratch, scratch),
            () -> Rows.dot(scratch, scratch, stiffness, rows));
  }

  /** Looks at the batch that starts with a walker, if this is a step at which to look. */
  void look(int first, long step) {
    if (step % TRIPS_EVERY != 0) {
      return;
    }
    for (int lane = 0; lane < batch.walkers; lane++) {
      if (trips.finishes(lane, tempering.isHot(lane), tempering.isCold(lane))) {
        totalsOf(first + lane).add(Tally.ROUND_TRIPS, 1);
      }
    }
    if (step % READINGS_EVERY == 0) {
      read.run();
      double beta = dynamics.referenceBeta();
      for (int lane = 0; lane < batch.walkers; lane++) {
        ExactSums row = totalsOf(first + lane);
        row.add(Tally.KINETIC, beta * kinetic[lane]);
        row.add(
            Tally.STIFFNESS, dynamics.timeStep() * dynamics.timeStep() * stiffness[lane] / beta);
        row.add(Tally.READINGS, 1);
      }
    }
  }

  private ExactSums totalsOf(int walker) {
    return totals.row(grouping.groupOf(walker));
  }
}
