package isst.search;

import isst.fitting.HotMarginals;
import isst.fitting.Mirror;
import isst.fitting.Well;
import isst.model.Randomness;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Tests whether a relabelling leaves βV + U unchanged, in a well and across the hot end. */
final class SymmetryTest {
  private static final int POINTS_IN_WELL = 2;
  private static final int HOT_POINTS = 6;

  /** Values that differ by less than this fraction of their size differ by rounding alone. */
  private static final double TOLERANCE = 1e-9;

  private final double beta;
  private final ModelSurface surface;
  private final long lastEvaluation;
  private final List<double[]> points = new ArrayList<>();
  private final double[] values;

  /** Prepares tests, which all fail once they have taken {@code allowance} evaluations. */
  SymmetryTest(Well well, HotMarginals marginals, ModelSurface surface, long allowance) {
    this.surface = surface;
    beta = well.beta();
    lastEvaluation = surface.evaluations() + allowance;
    Randomness random = Randomness.fixed();
    int d = well.centre().length;
    for (int n = 0; n < POINTS_IN_WELL; n++) {
      double[] x = DoubleStream.generate(random::normal).limit(d).toArray();
      well.shape().draw(x, random);
      points.add(x);
    }
    for (int n = 0; n < HOT_POINTS; n++) {
      points.add(IntStream.range(0, d).mapToDouble(k -> marginals.draw(k, random)).toArray());
    }
    values = surface.logTargets(points, beta);
  }

  /** Most candidates fail at the first point, and so cost one evaluation. */
  boolean holdsFor(Mirror mirror) {
    for (int n = 0; n < values.length; n++) {
      if (surface.evaluations() >= lastEvaluation) {
        return false;
      }
      double image = surface.logTargets(List.of(mirror.image(points.get(n))), beta)[0];
      if (image != values[n]
          && !(Math.abs(image - values[n])
              < TOLERANCE * (1 + Math.min(Math.abs(image), Math.abs(values[n]))))) {
        return false;
      }
    }
    return Double.isFinite(values[0]) || Double.isFinite(values[1]);
  }
}
