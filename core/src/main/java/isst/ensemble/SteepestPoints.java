package isst.ensemble;

import isst.model.Batch;
import isst.simd.LaneArray;
import isst.simd.Pipeline;
import isst.simd.Rows;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Remembers where each walker of a batch met its steepest slope of V. Hot walkers pass through a
 * narrow well without stopping, but its walls give it away.
 */
final class SteepestPoints {
  /** Walkers share so many places in the tally. */
  private static final int PLACES = 32;

  private final Batch batch;
  private final PointTable table;
  private final double[] steepness = new LaneArray(1).values;
  private final double[] record = new LaneArray(1).values;
  private final Pipeline measure;

  /** Watches a batch, with slopes measured per so much of each coordinate. */
  SteepestPoints(Batch batch, double[] lengths, PointTable table) {
    this.batch = batch;
    this.table = table;
    double[] scaled = new LaneArray(batch.dimension).values;
    measure =
        new Pipeline(
            () -> Rows.scale(lengths, batch.gradient, scaled),
            () -> Rows.dot(scaled, scaled, steepness, batch.dimension));
  }

  /** Turns to other walkers. */
  void reset() {
    Arrays.fill(record, 0);
  }

  /** Keeps the steepness, followed by the position, of each walker that has beaten its record. */
  void look(int first, IntPredicate counts) {
    measure.run();
    for (int lane = 0; lane < batch.walkers; lane++) {
      if (steepness[lane] >= record[lane] && steepness[lane] > 0 && counts.test(lane)) {
        record[lane] = steepness[lane];
        double[] point = new double[1 + batch.dimension];
        point[0] = steepness[lane];
        System.arraycopy(batch.positionOf(lane), 0, point, 1, batch.dimension);
        table.put((first + lane) % PLACES, point);
      }
    }
  }
}
