package isst.fitting;

import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.math3.util.FastMath;

/**
 * Takes the noise of the draws out of a fitted shape. A covariance from n draws in d dimensions
 * loses about d²/4n in log density, which from about 40 coordinates would make the fit useless.
 *
 * <p>The geometric mean of cov(x) and cov(∇)⁻¹ is exact for a Gaussian, however few the draws. So
 * where the two covariances differ by no more than noise explains, that mean is taken. A direction
 * in which they differ by more is not Gaussian, and is left nearly as the positions give it.
 */
final class Denoising {
  /** A smaller loss in log density is not worth curing. */
  private static final double LEAST_LOSS = 0.02;

  /** How far beyond the edge of Marchenko and Pastur's spectrum a difference counts as noise. */
  private static final double MARGIN = 1.3;

  private Denoising() {}

  /** Returns a better shape for a t that was fitted to the positions of some draws. */
  static StudentT of(StudentT fitted, Weighted sample) {
    int d = fitted.dimension();
    double perDraw = noise(fitted, sample) / (4.0 * d * d);
    if (!(perDraw * d * d / 4 > LEAST_LOSS)) {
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

  /** Returns the squared distance between the covariances of the two halves, which is 4d²/n. */
  private static double noise(StudentT fitted, Weighted sample) {
    double[][] first = spread(fitted, sample.half(0));
    double[][] second = spread(fitted, sample.half(1));
    double sum = 0;
    for (int row = 0; row < first.length; row++) {
      sum += 2 * Matrices.distanceSquared(first[row], second[row]);
    }
    return sum;
  }

  private static double[][] spread(StudentT fitted, Weighted sample) {
    return covariance(
        Arrays.stream(sample.positions()).map(fitted::whiten).toArray(double[][]::new), sample);
  }

  private static double[][] covariance(double[][] points, Weighted sample) {
    return Matrices.scatter(points, sample.weights(), Matrices.mean(points, sample.weights()));
  }

  /**
   * Returns the new shape's factor, in the frame in which the old one is round.
   *
   * @param steepness the standard deviations of the gradient along its own axes
   * @param edge the largest logarithm of a ratio of variances that noise gives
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
    // The draws keep their mean squared distance, so a heavy tail cannot shrink the whole shape.
    return Matrices.cholesky(
        Matrices.scatter(
            steepness.directions(), Matrices.scaled(meanInverse, variances), new double[d]));
  }
}
