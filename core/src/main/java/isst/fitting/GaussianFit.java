package isst.fitting;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Fits a {@link Gaussian} to positions and gradients. Each coordinate in turn is regressed on its
 * parents, and its scale is (var x / var ∇)^¼ of what the parents leave unexplained. For a normal
 * density the fit is exact from a few draws, even if they are not yet in equilibrium.
 */
public final class GaussianFit {
  /** A scale is at most this many times the spread of the draws, as where the energy is flat. */
  private static final double MAX_GROWTH = 100;

  /** A parent is ignored if the others explain all but this fraction of its sum of squares. */
  private static final double COLLINEAR = 1e-12;

  /** A coordinate has at most one parent for this many draws. */
  private static final int DRAWS_PER_PARENT = 3;

  /**
   * A fit is widened until that alone makes log(p / q) vary by this much. A perfect fit would leave
   * only rounding errors in log Z, which the scatter among walkers cannot measure.
   */
  private static final double SLACK = 0.1;

  /** The centred positions and gradients, by coordinate and then by draw. */
  private final double[][] x;

  private final double[][] g;
  private final int draws;
  private final double[] scales;

  private GaussianFit(double[][] positions, double[][] gradients) {
    x = Matrices.transpose(positions);
    g = Matrices.transpose(gradients);
    draws = positions.length;
    scales = new double[x.length];
  }

  /** Fits the density exp(−βV − U) to draws of equal weight. */
  public static Gaussian of(List<Draw> draws, double beta, Elimination elimination) {
    return centredOn(shape(List.of(draws), beta, elimination), draws, beta);
  }

  /** Returns a shape about the centre that some draws point to. */
  public static Gaussian centredOn(Gaussian shape, List<Draw> draws, double beta) {
    // The mean gradient is zero in equilibrium, so this removes noise and any lag from the mean.
    Gaussian.Frame frame = shape.frame();
    double[] centre = new double[shape.dimension()];
    frame.colour(frame.newtonPoint(mean(positions(draws)), mean(gradients(draws, beta))), centre);
    return shape.at(centre, 1 + SLACK / Math.sqrt(2.0 * centre.length));
  }

  /** Fits a shape about the first group's mean, from how draws vary within their groups. */
  public static Gaussian shape(List<List<Draw>> groups, double beta, Elimination elimination) {
    return new GaussianFit(
            groups.stream()
                .flatMap(group -> Arrays.stream(centred(positions(group))))
                .toArray(double[][]::new),
            groups.stream()
                .flatMap(group -> Arrays.stream(centred(gradients(group, beta))))
                .toArray(double[][]::new))
        .fit(mean(positions(groups.get(0))), elimination);
  }

  private static double[][] positions(List<Draw> draws) {
    return draws.stream().map(Draw::position).toArray(double[][]::new);
  }

  private static double[][] gradients(List<Draw> draws, double beta) {
    return draws.stream().map(draw -> draw.gradientAt(beta)).toArray(double[][]::new);
  }

  static double[] mean(double[][] points) {
    return Matrices.mean(points, DoubleStream.generate(() -> 1).limit(points.length).toArray());
  }

  static double[][] centred(double[][] points) {
    double[] mean = mean(points);
    return Arrays.stream(points)
        .map(point -> Matrices.plus(point, -1, mean))
        .toArray(double[][]::new);
  }

  private Gaussian fit(double[] centre, Elimination elimination) {
    int count = elimination.order().length;
    int[] rows = new int[count];
    int[][] parents = new int[count][];
    double[][] slopes = new double[count][];
    for (int i = 0; i < count; i++) {
      // A draw is built in the opposite order, parents first.
      int row = count - 1 - i;
      rows[row] = elimination.order()[i];
      parents[row] =
          Arrays.stream(elimination.parents()[i]).limit(draws / DRAWS_PER_PARENT).toArray();
      slopes[row] = eliminate(rows[row], parents[row]);
    }
    int[] core = elimination.core(x.length);
    double[][] scaledX = new double[draws][core.length];
    double[][] scaledG = new double[draws][core.length];
    for (int c = 0; c < core.length; c++) {
      int k = core[c];
      scales[k] = scale(x[k], g[k]);
      for (int n = 0; n < draws; n++) {
        scaledX[n][c] = x[k][n] / scales[k];
        scaledG[n][c] = g[k][n] * scales[k];
      }
    }
    return new Gaussian(
        centre,
        scales,
        new SparseMatrix(rows, parents, slopes),
        Stretch.fit(core, scaledX, scaledG));
  }

  /**
   * Fits one coordinate given its parents, and returns its slopes on them. The parents' gradients
   * then become those with this coordinate following along.
   */
  private double[] eliminate(int k, int[] parents) {
    Regression onParents =
        new Regression(Arrays.stream(parents).mapToObj(parent -> x[parent]).toList());
    scales[k] = scale(onParents.residual(x[k]), onParents.residual(g[k]));
    // Newton's step from any draw leads to about the conditional mean.
    double[] slopes = onParents.slopes(Matrices.plus(x[k], -scales[k] * scales[k], g[k]));
    for (int p = 0; p < parents.length; p++) {
      Matrices.addTo(g[parents[p]], slopes[p], g[k]);
    }
    return slopes;
  }

  /** A coordinate that never moved gets the scale 1, from which the next pass can adapt. */
  private static double scale(double[] positions, double[] gradients) {
    double spread = rootMeanSquare(positions);
    double steepness = rootMeanSquare(gradients);
    double scale = Math.min(MAX_GROWTH * spread, Math.sqrt(spread / steepness));
    return scale > 0 && Double.isFinite(scale) ? scale : 1;
  }

  /** Least squares on a few predictors, by Gram and Schmidt's method. */
  private static final class Regression {
    private final double[][] orthonormal;

    /** Each of the orthonormal vectors as a combination of the predictors. */
    private final double[][] combinations;

    Regression(List<double[]> predictors) {
      int count = predictors.size();
      orthonormal = new double[count][];
      combinations = Matrices.identity(count);
      for (int i = 0; i < count; i++) {
        double[] rest = predictors.get(i).clone();
        for (int j = 0; j < i; j++) {
          double overlap = Matrices.dot(orthonormal[j], rest);
          Matrices.addTo(rest, -overlap, orthonormal[j]);
          Matrices.addTo(combinations[i], -overlap, combinations[j]);
        }
        double squared = Matrices.dot(rest, rest);
        boolean usable = squared > COLLINEAR * Matrices.dot(predictors.get(i), predictors.get(i));
        double factor = usable ? 1 / Math.sqrt(squared) : 0;
        orthonormal[i] = Matrices.scaled(factor, rest);
        combinations[i] = Matrices.scaled(factor, combinations[i]);
      }
    }

    double[] residual(double[] values) {
      double[] rest = values.clone();
      for (double[] unit : orthonormal) {
        Matrices.addTo(rest, -Matrices.dot(unit, rest), unit);
      }
      return rest;
    }

    double[] slopes(double[] values) {
      double[] slopes = new double[orthonormal.length];
      for (int i = 0; i < slopes.length; i++) {
        Matrices.addTo(slopes, Matrices.dot(orthonormal[i], values), combinations[i]);
      }
      return slopes;
    }
  }

  /**
   * Returns the largest standard deviation that is left after whitening. The widest direction is
   * found from half the draws and measured on the others, since chance alone would widen it.
   */
  public static double widestDeviation(Gaussian fit, List<Draw> draws) {
    Gaussian.Frame frame = fit.frame();
    double[][] z =
        centred(
            draws.stream().map(draw -> frame.whitened(draw.position())).toArray(double[][]::new));
    double[][] others = Arrays.copyOfRange(z, z.length / 2, z.length);
    DoubleStream alongAxes =
        Arrays.stream(Matrices.transpose(z)).mapToDouble(GaussianFit::rootMeanSquare);
    DoubleStream alongWidest =
        Stretch.widest(Arrays.copyOf(z, (z.length + 1) / 2), 1).stream()
            .mapToDouble(direction -> rootMeanSquare(Matrices.times(others, direction)));
    return DoubleStream.concat(alongAxes, alongWidest).max().orElseThrow();
  }

  private static double rootMeanSquare(double[] values) {
    return Math.sqrt(Matrices.dot(values, values) / values.length);
  }
}
