package isst.density;

import isst.fitting.Fit;
import isst.model.Batch;
import isst.simd.Lanes;

/** The logarithm of a {@link Fit}'s density at each walker of a batch. Not thread-safe. */
final class FitLanes {
  /** The row that {@link #evaluate} writes. */
  final double[] logDensity = Lanes.rows(1);

  private final Fit fit;
  private final Batch batch;
  private final boolean folds;
  private final double logCopies;

  /** The walkers' folded positions, which are the batch's own if there is no symmetry. */
  private final double[] folded;

  private final double[] point;
  private final StudentMixtureLanes major;

  FitLanes(Fit fit, Batch batch) {
    this.fit = fit;
    this.batch = batch;
    folds = !fit.folding().symmetries().isEmpty();
    logCopies = StrictMath.log(fit.folding().copies());
    folded = folds ? new double[batch.position.length] : batch.position;
    point = new double[batch.dimension];
    major = new StudentMixtureLanes(fit.major(), folded);
  }

  void evaluate() {
    for (int lane = 0; folds && lane < batch.walkers; lane++) {
      Lanes.get(batch.position, lane, point);
      fit.folding().fold(point);
      Lanes.set(folded, lane, point);
    }
    major.evaluate();
    for (int lane = 0; lane < batch.walkers; lane++) {
      double log = major.logDensity[lane];
      if (fit.minor().isPresent()) {
        Lanes.get(folded, lane, point);
        log = fit.logDensityInOneCopy(point, log);
      }
      logDensity[lane] = log - logCopies;
    }
  }
}
