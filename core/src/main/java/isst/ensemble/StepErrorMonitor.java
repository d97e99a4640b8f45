package isst.ensemble;

import isst.estimate.ExactSums;
import isst.estimate.SumTable;
import isst.model.Batch;
import isst.simd.LaneArray;
import isst.simd.Pipeline;
import isst.simd.Rows;
import java.util.function.Consumer;

/**
 * Measures what a Metropolis test would have held against BAOAB's steps: the change in βV + U, less
 * the work that the trapezoid rule makes of the forces at both ends. That is zero for a harmonic
 * well, where BAOAB's positions are exact, and large at a jump, a kink, or a well that is too
 * narrow.
 */
final class StepErrorMonitor {
  /** One step in so many is measured. It is never one that wraps the coordinates. */
  private static final int EVERY = 64;

  /** In units of kT. */
  private static final double LARGE = 0.25;

  private final Batch batch;
  private final Batch before;
  private final Batch after;
  private final Consumer<Batch> unbias;
  private final double[] beta;
  private final SumTable checks;
  private final double[] work = new LaneArray(1).values;
  private final Pipeline integrate;

  /**
   * Watches a batch whose forces are scaled by a row of β.
   *
   * @param unbias takes any windows' part out of a copy of the batch. They have a check of their
   *     own.
   */
  StepErrorMonitor(Batch batch, double[] beta, Consumer<Batch> unbias, SumTable checks) {
    this.unbias = unbias;
    this.batch = batch;
    this.beta = beta;
    this.checks = checks;
    int rows = batch.dimension;
    before = new Batch(rows);
    after = new Batch(rows);
    // The arrays of the earlier batch become twice the mean gradient, and the displacement.
    integrate =
        new Pipeline(
            () -> Rows.combine(1, before.gradient, 1, after.gradient, 0, before.gradient, rows),
            () -> Rows.multiply(before.gradient, beta, before.gradient, rows),
            () ->
                Rows.combine(
                    1, before.gradient, 1, before.untemperedGradient, 0, before.gradient, rows),
            () ->
                Rows.combine(
                    1, before.gradient, 1, after.untemperedGradient, 0, before.gradient, rows),
            () ->
                Rows.combine(0.5, after.position, -0.5, before.position, 0, before.position, rows),
            () -> Rows.dot(before.gradient, before.position, work, rows));
  }

  static boolean isDue(long step) {
    return step % EVERY == EVERY / 2;
  }

  void beforeStep() {
    look(before);
  }

  void afterStep() {
    look(after);
    integrate.run();
    for (int lane = 0; lane < batch.walkers; lane++) {
      double change =
          beta[lane] * (after.energy[lane] - before.energy[lane])
              + (after.untemperedEnergy[lane] - before.untemperedEnergy[lane]);
      count(change - work[lane], checks.row(0));
    }
  }

  private void look(Batch copy) {
    copy.take(batch);
    copy.walkers = batch.walkers;
    unbias.accept(copy);
  }

  /** Adds the error of one walker's step, in kT, to a row of a tally's checks. */
  static void count(double error, ExactSums sums) {
    double size = Math.abs(error);
    sums.add(Tally.TRIED, 1);
    sums.add(Tally.SQUARED_ERRORS, size < 1 ? size * size : 1);
    if (!(size < LARGE)) {
      sums.add(Tally.LARGE_ERRORS, 1);
    }
  }
}
