package isst.model;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * Finds the coordinates that take part in a shift which changes no energy, such as a free cluster's
 * translation. Such a shift is perpendicular to the gradient everywhere.
 *
 * @param terms the energies, each a function that returns its value and then its gradient
 */
public record FlatProbe(List<UnaryOperator<double[]>> terms, int dimension) {
  /** Gradients are taken at this many random points for each coordinate. */
  public static final int POINTS_PER_COORDINATE = 3;

  /** A smaller singular value of the unit gradients is taken for rounding. */
  private static final double ROUNDING = 1e-11;

  /** A plateau has no gradient either, so a shift is tried at these lengths, to find its edge. */
  private static final double[] SHIFTS = {0.7, -0.7, 37, -37, 1e5, -1e5};

  /** The change in a term that still counts as none, as a fraction of its gradient's length. */
  private static final double TOLERANCE = 1e-5;

  /** Returns whether each coordinate takes part in such a shift. */
  public boolean[] freeCoordinates() {
    Random random = new Random(1);
    List<double[]> points =
        Stream.generate(
                () -> DoubleStream.generate(random::nextGaussian).limit(dimension).toArray())
            .limit((long) POINTS_PER_COORDINATE * dimension)
            .toList();
    boolean[] free = new boolean[dimension];
    for (double[] shift : perpendiculars(points)) {
      if (terms.stream().allMatch(term -> isFlat(term, points.get(0), shift))) {
        for (int k = 0; k < dimension; k++) {
          free[k] |= Math.abs(shift[k]) > TOLERANCE;
        }
      }
    }
    return free;
  }

  /** Returns a basis of the directions that are perpendicular to every gradient at the points. */
  private List<double[]> perpendiculars(List<double[]> points) {
    double[][] gradients =
        points.stream()
            .flatMap(point -> terms.stream().map(term -> term.apply(point.clone())))
            .map(FlatProbe::unitGradient)
            .toArray(double[][]::new);
    SingularValueDecomposition svd =
        new SingularValueDecomposition(new Array2DRowRealMatrix(gradients, false));
    return IntStream.range(0, dimension)
        .filter(k -> svd.getSingularValues()[k] < ROUNDING)
        .mapToObj(svd.getV()::getColumn)
        .toList();
  }

  private boolean isFlat(UnaryOperator<double[]> term, double[] point, double[] shift) {
    double[] here = term.apply(point.clone());
    for (double length : SHIFTS) {
      double[] moved = new double[dimension];
      Arrays.setAll(moved, k -> point[k] + length * shift[k]);
      if (!(Math.abs(term.apply(moved)[0] - here[0]) <= TOLERANCE * slope(here))) {
        return false;
      }
    }
    return true;
  }

  /** Returns the direction of a gradient, or zeros if it has none or is not finite. */
  private static double[] unitGradient(double[] valueAndGradient) {
    double slope = slope(valueAndGradient);
    return Arrays.stream(valueAndGradient)
        .skip(1)
        .map(part -> slope > 0 && Double.isFinite(slope) ? part / slope : 0)
        .toArray();
  }

  private static double slope(double[] valueAndGradient) {
    return Math.sqrt(Arrays.stream(valueAndGradient).skip(1).map(part -> part * part).sum());
  }
}
