package isst.search;

import isst.ensemble.PointTable;
import isst.ensemble.Tally;
import isst.fitting.Matrices;
import isst.model.Batch;
import isst.simd.LaneArray;
import isst.simd.Pipeline;
import isst.simd.Rows;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Remembers where each walker of a batch met its steepest slope of V. Hot walkers pass through a
 * narrow well without stopping, but a steep slope shows that one is near.
 */
public final class SteepestPoints {
  /**
   * The name of the tally's table of points. Each is a squared gradient norm followed by a
   * position.
   */
  public static final String TABLE = "steepest";

  /** The table keeps the steepest point in each of SLOTS slots, by walker id modulo SLOTS. */
  private static final int SLOTS = 32;

  private final Batch batch;
  private final PointTable table;
  private final double[] steepness = new LaneArray(1).values;
  private final double[] record = new LaneArray(1).values;
  private final Pipeline measure;

  /**
   * Watches a batch. Each element of the gradient is first multiplied by its coordinate's length
   * scale.
   */
  public SteepestPoints(Batch batch, double[] lengths, Tally tally) {
    this.batch = batch;
    table = tally.points(TABLE);
    double[] scaled = new LaneArray(batch.dimension).values;
    measure =
        new Pipeline(
            () -> Rows.scale(lengths, batch.gradient, scaled),
            () -> Rows.dot(scaled, scaled, steepness, batch.dimension));
  }

  /**
   * Forgets each lane's steepest gradient. Call this when the batch is loaded with other walkers.
   */
  public void reset() {
    Arrays.fill(record, 0);
  }

  /**
   * Records a walker's position if its lane passes {@code counts} and its gradient is its steepest
   * yet.
   */
  public void look(int first, IntPredicate counts) {
    measure.run();
    for (int lane = 0; lane < batch.walkers; lane++) {
      if (steepness[lane] >= record[lane] && steepness[lane] > 0 && counts.test(lane)) {
        record[lane] = steepness[lane];
        double[] point = Matrices.join(new double[] {steepness[lane]}, batch.positionOf(lane));
        table.put((first + lane) % SLOTS, point);
      }
    }
  }
}
