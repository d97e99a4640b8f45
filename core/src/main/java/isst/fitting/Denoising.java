package isst.fitting;

import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.math3.util.FastMath;

/**
 * Reduces the sampling noise in a fitted covariance, by using the gradients. A covariance from n
 * draws in d dimensions loses about d²/4n in log density, which would make the fit useless from
 * about 40 coordinates on.
 *
 * <p>The geometric mean of cov(x) and cov(∇)⁻¹ is exact for a Gaussian, however few the draws. So
 * it is used in directions where the two matrices differ only by noise. A direction in which they
 * differ by more is not Gaussian, and keeps nearly the variance of the positions.
 */
final class Denoising {
  /** A fit is left alone if its noise costs less than this in log density. */
  private static final double MIN_LOSS = 0.02;

  /** Differences count as noise up to this multiple of the Marchenko–Pastur edge, in logarithm. */
  private static final double MARGIN = 1.3;

  private Denoising() {}

  /**
   * Returns a t density with less noise than {@code fitted}, which was fitted to positions alone.
   */
  static StudentT of(StudentT fitted, WeightedDraws sample) {
    int d = fitted.dimension();
    double perDraw = noise(fitted, sample) / (4.0 * d * d);
    if (!(perDraw * d * d / 4 > MIN_LOSS)) {
      return fitted;
    }
    double edge = -2 * MARGIN * FastMath.log(1 - Math.min(0.7, Math.sqrt(d * perDraw)));
    double[][] slopes =
        Arrays.stream(sample.gradients())
            .map(gradient -> Matrices.transposedTimes(fitted.factor(), gradient))
            .toArray(double[][]::new);
    return Matrices.cholesky(covariance(slopes, sample))
        .map(PrincipalAxes::of)
        .flatMap(steepness -> correction(steepness, edge))
        .map(root -> fitted.moved(new double[d], root))
        .orElse(fitted);
  }

  /**
   * Returns the squared distance between the covariances of the sample's two halves. It is about
   * 4d²/n for n independent draws in d dimensions.
   */
  private static double noise(StudentT fitted, WeightedDraws sample) {
    double[][] first = spread(fitted, sample.half(0));
    double[][] second = spread(fitted, sample.half(1));
    double sum = 0;
    for (int row = 0; row < first.length; row++) {
      sum += 2 * Matrices.distanceSquared(first[row], second[row]);
    }
    return sum;
  }

  private static double[][] spread(StudentT fitted, WeightedDraws sample) {
    return covariance(
        Arrays.stream(sample.positions()).map(fitted::whiten).toArray(double[][]::new), sample);
  }

  private static double[][] covariance(double[][] points, WeightedDraws sample) {
    return Matrices.scatter(points, sample.weights(), Matrices.mean(points, sample.weights()));
  }

  /**
   * Returns the Cholesky factor of the corrected scale matrix, in the old fit's whitened frame.
   *
   * @param steepness the principal axes of the gradient, with its standard deviation along each
   * @param edge the largest log ratio of variances that noise can explain
   */
  private static Optional<double[][]> correction(PrincipalAxes steepness, double edge) {
    int d = steepness.lengths().length;
    double typical = Arrays.stream(steepness.lengths()).sorted().toArray()[d / 2];
    double[] variances = new double[d];
    double meanInverse = 0;
    for (int k = 0; k < d; k++) {
      double log = FastMath.log(typical / steepness.lengths()[k]);
      variances[k] = FastMath.exp(log * Math.min(1, edge * edge / (log * log)));
      meanInverse += 1 / variances[k] / d;
    }
    // Rescale to keep the draws' mean squared Mahalanobis distance, so that a heavy tail cannot
    // shrink the whole fit.
    return Matrices.cholesky(
        Matrices.scatter(
            steepness.directions(), Matrices.scaled(meanInverse, variances), new double[d]));
  }
}
