package isst.fitting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;

/**
 * Learns {@link Scales} from draws. A node's covariance is estimated as the geometric mean of the
 * positions' covariance and the inverse of the gradients' covariance. For a Gaussian this is exact
 * from few draws, even if they have not yet spread out.
 *
 * <p>The work is done in coordinates whitened by the current scales, where the matrices are near
 * the identity.
 */
public final class ScaleFit {
  /** A draw is down-weighted if it is over this many times the typical distance from the mean. */
  private static final double OUTLIER = 5;

  /** When a node's scales are refined, the old scales count as this many effective draws. */
  private static final double PRIOR_DRAWS = 200;

  /** Whitened values are clamped to this, so that a product of two variances stays finite. */
  private static final double LARGEST = 1e70;

  private ScaleFit() {}

  /**
   * Returns the scales with a new coldest node fitted to {@code sample}. Any basis is rotated to
   * diagonalise the covariances of both the new node and the hot end.
   */
  public static Scales extend(Scales old, WeightedDraws sample) {
    int last = old.coldest();
    double[][] x = whitened(sample.positions(), point -> old.whiten(last, point));
    double[][] g = whitened(sample.gradients(), gradient -> old.whitenGradient(last, gradient));
    if (old.basis().isEmpty()) {
      double[] change = alongAxes(x, g, sample.weights());
      Arrays.setAll(change, k -> change[k] * old.byNode().get(last)[k]);
      return new Scales(
          old.basis(), Stream.concat(old.byNode().stream(), Stream.of(change)).toList());
    }
    // Rounding can leave a covariance singular, and then each direction is scaled on its own.
    double[][] change =
        dense(covariance(x, sample.weights()), covariance(g, sample.weights()))
            .orElseGet(() -> Matrices.diagonal(alongAxes(x, g, sample.weights())));
    return rebased(old, Matrices.times(Matrices.diagonal(relativeToHot(old, last)), change));
  }

  /**
   * Moves each node's step lengths, one for each direction, toward the spread of the draws at that
   * node. Their geometric mean over the directions stays fixed, since acceptance rates tune that.
   */
  public static Scales refine(Scales old, double[] betas, List<Draw> draws) {
    Scales frame =
        new Scales(
            old.basis(),
            List.of(DoubleStream.generate(() -> 1).limit(old.byNode().get(0).length).toArray()));
    List<Draw> inBasis =
        draws.stream()
            .map(
                draw ->
                    new Draw(
                        draw.energy(),
                        draw.untempered(),
                        draw.logSampled(),
                        frame.whiten(0, draw.position()),
                        frame.whitenGradient(0, draw.gradient()),
                        frame.whitenGradient(0, draw.untemperedGradient())))
            .toList();
    Scales axes = new Scales(Optional.empty(), old.byNode());
    return new Scales(
        old.basis(),
        IntStream.range(0, betas.length)
            .mapToObj(i -> refine(axes, i, WeightedDraws.at(betas[i], inBasis).thinned(1_000)))
            .toList());
  }

  private static double[] refine(Scales axes, int node, WeightedDraws sample) {
    double[] logChange =
        Arrays.stream(
                alongAxes(
                    whitened(sample.positions(), x -> axes.whiten(node, x)),
                    whitened(sample.gradients(), g -> axes.whitenGradient(node, g)),
                    sample.weights()))
            .map(FastMath::log)
            .toArray();
    double size = Matrices.sum(logChange) / logChange.length;
    double trust = sample.effectiveSize() / (sample.effectiveSize() + PRIOR_DRAWS);
    double[] scales = axes.byNode().get(node).clone();
    Arrays.setAll(scales, k -> scales[k] * FastMath.exp(trust * (logChange[k] - size)));
    return scales;
  }

  /** Returns the largest factor, up or down, between the scales of the first and the last node. */
  public static double largestChange(Scales scales) {
    return Arrays.stream(relativeToHot(scales, scales.coldest()))
        .map(ratio -> Math.max(ratio, 1 / ratio))
        .max()
        .orElseThrow();
  }

  private static double[] relativeToHot(Scales scales, int node) {
    double[] ratios = scales.byNode().get(node).clone();
    Arrays.setAll(ratios, k -> ratios[k] / scales.byNode().get(0)[k]);
    return ratios;
  }

  /**
   * Returns the factor that converts the positions' standard deviation into a scale.
   *
   * @param product the variance of the positions times that of the gradients. It is 1 for a
   *     Gaussian, near 0 where the model is flat, and large across several modes, where the scale
   *     should be the width of one mode.
   */
  private static double correction(double product) {
    double floored = Math.max(0, product) + 0.01;
    return Math.sqrt(Math.min(1 / Math.sqrt(floored), 4 / floored));
  }

  private static double[] alongAxes(double[][] x, double[][] g, double[] weights) {
    double[] spread = variances(x, withoutOutliers(x, weights));
    double[] steepness = variances(g, withoutOutliers(g, weights));
    return IntStream.range(0, spread.length)
        .mapToDouble(k -> Math.sqrt(spread[k]) * correction(spread[k] * steepness[k]))
        .toArray();
  }

  /**
   * With cov(x) = R Rᵀ and Rᵀ cov(∇) R = Q Λ Qᵀ, the geometric mean has the factor R Q Λ^(−1/4).
   */
  private static Optional<double[][]> dense(double[][] spread, double[][] steepness) {
    return Matrices.cholesky(spread)
        .map(r -> geometricMeanFactor(r, steepness))
        .filter(
            factor ->
                Arrays.stream(factor).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite));
  }

  private static double[][] geometricMeanFactor(double[][] r, double[][] steepness) {
    double[][] product = Matrices.times(Matrices.times(Matrices.transpose(r), steepness), r);
    PrincipalAxes axes = PrincipalAxes.of(product);
    double[] corrections = Arrays.stream(axes.lengths()).map(ScaleFit::correction).toArray();
    return Matrices.times(
        Matrices.times(r, Matrices.transpose(axes.directions())), Matrices.diagonal(corrections));
  }

  /**
   * Adds a node, and rotates the basis to diagonalise both its covariance and the hot end's.
   *
   * @param factor a square root of the new node's covariance, in the whitened frame of the hot end
   */
  private static Scales rebased(Scales old, double[][] factor) {
    PrincipalAxes axes = PrincipalAxes.of(factor);
    double[][] back = axes.directions();
    double[][] turn = Matrices.transpose(back);
    Scales.Basis basis = old.basis().orElseThrow();
    double[] hot = old.byNode().get(0);
    double[] inverseHot = Arrays.stream(hot).map(scale -> 1 / scale).toArray();
    // Intermediate nodes are not diagonal in the new basis. Average their scales in logarithm, so
    // that narrow directions stay narrow.
    double[][] overlaps =
        map(back, row -> Arrays.stream(row).map(cosine -> cosine * cosine).toArray());
    List<double[]> byNode = new ArrayList<>();
    for (int node = 0; node <= old.coldest(); node++) {
      double[] logs = Arrays.stream(relativeToHot(old, node)).map(FastMath::log).toArray();
      byNode.add(Arrays.stream(Matrices.times(overlaps, logs)).map(FastMath::exp).toArray());
    }
    byNode.add(axes.lengths());
    return new Scales(
        Optional.of(
            new Scales.Basis(
                Matrices.times(Matrices.times(basis.matrix(), Matrices.diagonal(hot)), turn),
                Matrices.times(
                    Matrices.times(back, Matrices.diagonal(inverseHot)), basis.inverse()))),
        byNode);
  }

  /** Returns a full covariance, shrunk toward its diagonal by more when the draws are few. */
  private static double[][] covariance(double[][] points, double[] weights) {
    double[] robust = withoutOutliers(points, weights);
    double[] diagonal = variances(points, robust);
    double[][] lower = Matrices.scatter(points, robust, Matrices.mean(points, robust));
    double kept = 1 - Math.min(0.5, 5.0 * diagonal.length / WeightedDraws.effectiveSize(robust));
    double[][] covariance = Matrices.diagonal(diagonal);
    for (int i = 0; i < lower.length; i++) {
      for (int j = 0; j < i; j++) {
        covariance[i][j] = kept * lower[i][j];
        covariance[j][i] = covariance[i][j];
      }
    }
    return covariance;
  }

  /** Returns each coordinate's variance, with a small floor for a coordinate that never moved. */
  private static double[] variances(double[][] points, double[] weights) {
    double[] mean = Matrices.mean(points, weights);
    double[] variances = new double[mean.length];
    for (int n = 0; n < points.length; n++) {
      addSquares(variances, weights[n], points[n], mean);
    }
    return Arrays.stream(variances).map(variance -> Math.max(variance, 1e-12)).toArray();
  }

  private static void addSquares(double[] sums, double weight, double[] point, double[] mean) {
    for (int k = 0; k < sums.length; k++) {
      sums[k] += weight * (point[k] - mean[k]) * (point[k] - mean[k]);
    }
  }

  /**
   * Returns weights with outliers reduced, so that heavy tails (a Cauchy prior) do not set the
   * scale.
   */
  private static double[] withoutOutliers(double[][] points, double[] weights) {
    double[] robust = weights.clone();
    double[] squares = new double[points.length];
    // Iterate, because outliers bias the mean from which distances are measured.
    for (int pass = 0; pass < 3; pass++) {
      double[] centre = Matrices.mean(points, robust);
      Arrays.setAll(squares, n -> Matrices.distanceSquared(points[n], centre));
      double limit = Math.max(1, OUTLIER * OUTLIER * geometricMean(squares, weights));
      Arrays.setAll(
          robust, n -> squares[n] <= limit ? weights[n] : weights[n] * (limit / squares[n]));
    }
    return Matrices.scaled(1 / Matrices.sum(robust), robust);
  }

  private static double geometricMean(double[] values, double[] weights) {
    double sum = 0;
    for (int n = 0; n < values.length; n++) {
      // The binary exponent is a good enough approximation to log₂.
      sum += weights[n] * (Math.getExponent(values[n] + 1e-6) + 0.5);
    }
    return FastMath.pow(2, sum / Matrices.sum(weights));
  }

  private static double[][] whitened(double[][] rows, UnaryOperator<double[]> whiten) {
    double[][] whitened = map(rows, whiten);
    for (double[] row : whitened) {
      Arrays.setAll(
          row, k -> Double.isNaN(row[k]) ? 0 : Math.max(-LARGEST, Math.min(LARGEST, row[k])));
    }
    return whitened;
  }

  private static double[][] map(double[][] rows, UnaryOperator<double[]> change) {
    return Arrays.stream(rows).map(change).toArray(double[][]::new);
  }
}
