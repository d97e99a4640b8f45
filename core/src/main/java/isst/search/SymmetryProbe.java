package isst.search;

import isst.fitting.Draw;
import isst.fitting.HotMarginals;
import isst.fitting.Mirror;
import isst.fitting.Well;
import isst.model.Randomness;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Tests whether a relabelling leaves βV + U unchanged, in a well and across the hot end. */
final class SymmetryProbe {
  private static final int POINTS_IN_WELL = 2;
  private static final int HOT_POINTS = 6;

  /** Values that differ by less than this fraction of their size differ by rounding alone. */
  private static final double TOLERANCE = 1e-9;

  private final double beta;
  private final ModelSurface surface;
  private final long lastEvaluation;

  /** The model at the points where images are compared, which are within any periodic range. */
  private final List<Draw> points;

  /** Prepares tests, which all fail once they have taken {@code allowance} evaluations. */
  SymmetryProbe(Well well, HotMarginals marginals, ModelSurface surface, long allowance) {
    this.surface = surface;
    beta = well.beta();
    lastEvaluation = surface.evaluations() + allowance;
    Randomness random = Randomness.fixed();
    int d = well.centre().length;
    List<double[]> positions = new ArrayList<>();
    for (int n = 0; n < POINTS_IN_WELL; n++) {
      double[] x = DoubleStream.generate(random::normal).limit(d).toArray();
      well.shape().draw(x, random);
      positions.add(x);
    }
    for (int n = 0; n < HOT_POINTS; n++) {
      positions.add(IntStream.range(0, d).mapToDouble(k -> marginals.draw(k, random)).toArray());
    }
    points = surface.at(positions).stream().map(Quench.Probe::draw).toList();
  }

  /** Most candidates fail at the first point, and so cost one evaluation. */
  boolean holdsFor(Mirror mirror) {
    for (Draw point : points) {
      if (surface.evaluations() >= lastEvaluation || !keepsValue(point, mirror)) {
        return false;
      }
    }
    return points.stream()
        .limit(POINTS_IN_WELL)
        .anyMatch(point -> Double.isFinite(point.logTarget(beta)));
  }

  /** An image that has to be wrapped does not count, because folding does not wrap. */
  private boolean keepsValue(Draw point, Mirror mirror) {
    double[] position = mirror.image(point.position());
    Draw image = surface.at(List.of(position)).get(0).draw();
    double own = point.logTarget(beta);
    double other = image.logTarget(beta);
    return Arrays.equals(position, image.position())
        && (Double.isFinite(own)
            ? Math.abs(other - own) < TOLERANCE * (1 + Math.abs(own))
            : !Double.isFinite(other));
  }
}
