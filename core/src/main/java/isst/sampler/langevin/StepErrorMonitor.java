package isst.sampler.langevin;

import isst.density.BatchDensity;
import isst.density.WindowPotential;
import isst.ensemble.Tally;
import isst.estimate.ExactSums;
import isst.estimate.SumTable;
import isst.experiment.Pass;
import isst.model.Batch;
import isst.simd.LaneArray;
import isst.simd.Pipeline;
import isst.simd.Rows;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Measures the energy errors of some of production's steps. A step's error is the change in the
 * potential, less the work that the trapezoid rule gives from the forces at both ends. It is zero
 * in a harmonic well, where BAOAB's positions are exact, and large at a jump, a kink, or a well
 * that is too narrow. The model's potential βV + U and the windows' weights are judged separately.
 */
public final class StepErrorMonitor {
  /** The table of step errors, with the rows OF_MODEL, OF_WINDOWS and AT_WALL. */
  public static final Tally.Statistic ERRORS = new Tally.Statistic("step-errors", 3);

  static final int OF_MODEL = 0;
  static final int OF_WINDOWS = 1;

  /** As {@link #OF_WINDOWS}, but an error counts only at the wall of the range, or at a jump. */
  static final int AT_WALL = 2;

  // A row holds the number of steps, the sum of squared errors (each capped at 1), and the number
  // of large errors.
  static final int STEPS = 0;
  static final int SQUARES = 1;
  static final int LARGE_COUNT = 2;

  /**
   * One step in EVERY is measured, offset so that it is never a step that wraps the coordinates.
   */
  private static final int EVERY = 64;

  /** An error of this many kT is large. */
  private static final double LARGE = 0.25;

  /** An error of this many kT in the windows' weights means that an observable has jumped. */
  private static final double JUMP = 4;

  private final Batch batch;
  private final Batch before;
  private final Batch after;
  private final double[] beta;
  private final SumTable errors;
  private final double[] work = new LaneArray(1).values;
  private final Pipeline integrate;
  private final boolean judgesModel;
  private final Optional<WindowPotential> windows;
  private List<WindowPotential.Reading> windowsBefore = List.of();

  /** Watches a batch whose forces are scaled by a row of β. */
  StepErrorMonitor(Pass pass, BatchDensity density, double[] beta, Tally tally) {
    this.beta = beta;
    batch = density.batch;
    errors = tally.sums(ERRORS);
    judgesModel = pass.isProduction() && pass.experiment().mayBeNonSmooth();
    windows = density.windows().filter(potential -> pass.isProduction());
    int rows = batch.dimension;
    before = new Batch(rows);
    after = new Batch(rows);
    // The arrays of the earlier batch are reused, for twice the mean gradient and half the
    // displacement.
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

  boolean isDue(long step) {
    return step % EVERY == EVERY / 2;
  }

  void beforeStep() {
    if (judgesModel) {
      before.take(batch);
    }
    if (windows.isPresent()) {
      windowsBefore = IntStream.range(0, batch.walkers).mapToObj(windows.get()::reading).toList();
    }
  }

  void afterStep() {
    if (judgesModel) {
      judgeModel();
    }
    if (windows.isPresent()) {
      judgeWindows(windows.get());
    }
  }

  private void judgeModel() {
    after.take(batch);
    integrate.run();
    for (int lane = 0; lane < batch.walkers; lane++) {
      double change =
          beta[lane] * (after.energy[lane] - before.energy[lane])
              + (after.untemperedEnergy[lane] - before.untemperedEnergy[lane]);
      count(OF_MODEL, change - work[lane]);
    }
  }

  private void judgeWindows(WindowPotential potential) {
    for (int lane = 0; lane < batch.walkers; lane++) {
      WindowPotential.Reading from = windowsBefore.get(lane);
      WindowPotential.Reading to = potential.reading(lane);
      double error = potential.errorBetween(from, to);
      count(OF_WINDOWS, error);
      count(AT_WALL, from.beyond() || to.beyond() || Math.abs(error) > JUMP ? error : 0);
    }
  }

  private void count(int kind, double error) {
    ExactSums sums = errors.row(kind);
    double size = Math.abs(error);
    sums.add(STEPS, 1);
    sums.add(SQUARES, size < 1 ? size * size : 1);
    if (!(size < LARGE)) {
      sums.add(LARGE_COUNT, 1);
    }
  }
}
