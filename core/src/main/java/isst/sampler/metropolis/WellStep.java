package isst.sampler.metropolis;

import isst.fitting.Matrices;
import isst.model.Randomness;
import isst.search.WellMap;
import org.apache.commons.math3.util.FastMath;

/**
 * A random step in the shape of the nearest well, to any of its symmetric copies. A node's scales
 * can suit only one shape, and without this move a walker in a narrower well would hardly move.
 */
final class WellStep extends RareMove {
  private static final double PROBABILITY = 0.1;

  /** The best step of a random walk is this many widths over √dimension. */
  private static final double BEST_STEP = 2.4;

  /** Steps are shorter than the best by a random factor, whose logarithm is at least this. */
  private static final double LOG_SHORTEST = -1.5;

  private final WellMap map;

  private final double[] point;

  WellStep(StepState state) {
    this(state, WellMap.of(state.pass));
  }

  private WellStep(StepState state, WellMap map) {
    super(state, map.hasSeveral() ? PROBABILITY : 0);
    this.map = map;
    point = new double[state.current.batch.dimension];
  }

  @Override
  double propose(double[] x, int lane) {
    Randomness random = state.random(lane);
    map.folding().fold(x);
    int well = map.nearest(x);
    double[][] factor = map.wells().get(well).shape().factor();
    double length = BEST_STEP / Math.sqrt(x.length) * FastMath.exp(LOG_SHORTEST * random.uniform());
    for (int k = 0; k < x.length; k++) {
      point[k] = length * state.normal(k, lane);
      x[k] += Matrices.dot(factor[k], point);
    }
    // The way back has the same density only if it is a step in the same well's shape.
    boolean reversible = map.nearest(x) == well && map.folding().unfold(x, random);
    return reversible ? 0 : Double.NEGATIVE_INFINITY;
  }
}
