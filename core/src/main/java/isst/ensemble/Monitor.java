package isst.ensemble;

import isst.dynamics.Dynamics;
import isst.estimate.ExactSums;
import isst.estimate.Grouping;
import isst.estimate.SumTable;
import isst.model.Batch;
import isst.simd.Lanes;
import isst.simd.Pipeline;
import isst.simd.Rows;
import java.util.Arrays;

/**
 * Watches a batch for the diagnostics. Besides round trips it reads two sums over the coordinates.
 * In equilibrium each degree of freedom adds 1 to β_ref m v², and (ω Δt)² to β_ref (F Δt)² / m,
 * where ω is the frequency at which it vibrates.
 */
final class Monitor {
  private static final int TRIPS_EVERY = 8;
  private static final int READINGS_EVERY = 128;

  private final Crew crew;
  private final SumTable totals;
  private final Grouping grouping;
  private final Dynamics dynamics;
  private final double[] kinetic = Lanes.rows(1);
  private final double[] stiffness = Lanes.rows(1);
  private final Pipeline read;

  Monitor(Experiment experiment, Crew crew, SumTable totals) {
    this.crew = crew;
    this.totals = totals;
    grouping = new Grouping(experiment.walkers());
    dynamics = experiment.dynamics();
    Batch batch = crew.batch;
    int rows = batch.dimension;
    double[] masses = experiment.model().masses();
    double[] mobility = Arrays.stream(masses).map(mass -> 1 / Math.sqrt(mass)).toArray();
    double[] scratch = Lanes.rows(rows);
    read =
        new Pipeline(
            () -> Rows.scale(masses, batch.velocity, scratch),
            () -> Rows.dot(scratch, batch.velocity, kinetic, rows),
            () -> Rows.multiply(batch.gradient, crew.tempering.beta, scratch, rows),
            () -> Rows.combine(1, scratch, 1, batch.untemperedGradient, 0, scratch, rows),
            () -> Rows.scale(mobility, scratch, scratch),
            () -> Rows.dot(scratch, scratch, stiffness, rows));
  }

  /** Looks at the batch that starts with a walker, if this is a step at which to look. */
  void look(int first, long step) {
    if (step % TRIPS_EVERY != 0) {
      return;
    }
    for (int lane = 0; lane < crew.batch.walkers; lane++) {
      if (crew.trips.finishes(crew.tempering, lane)) {
        totalsOf(first + lane).add(Tally.ROUND_TRIPS, 1);
      }
    }
    if (step % READINGS_EVERY == 0) {
      read.run();
      double beta = dynamics.referenceBeta();
      for (int lane = 0; lane < crew.batch.walkers; lane++) {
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
