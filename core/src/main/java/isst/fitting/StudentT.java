package isst.fitting;

import isst.input.Binary;
import isst.model.Randomness;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.util.FastMath;

/**
 * A multivariate Student's t density.
 *
 * @param freedom the degrees of freedom ν, which must be 1 or even
 * @param factor the lower triangular L for which L Lᵀ is the scale matrix
 * @param whitener L⁻¹
 * @param logPeak the logarithm of the density at the centre
 */
public record StudentT(
    int freedom, double[] centre, double[][] factor, double[][] whitener, double logPeak)
    implements Component {
  /** Tails a little heavier than a Gaussian's keep importance weights bounded, and cost little. */
  public static final int USUAL_FREEDOM = 30;

  public static StudentT of(int freedom, double[] centre, double[][] factor) {
    double logPeak = logNormaliser(freedom, centre.length);
    for (int k = 0; k < centre.length; k++) {
      logPeak -= FastMath.log(factor[k][k]);
    }
    return new StudentT(freedom, centre, factor, Matrices.inverse(factor), logPeak);
  }

  /** Returns the density of centre + Σ zᵢ axisᵢ for a standard z, if the axes are independent. */
  public static Optional<StudentT> withAxes(double[] centre, double[][] axes) {
    double[] ones = DoubleStream.generate(() -> 1).limit(axes.length).toArray();
    return Matrices.cholesky(Matrices.scatter(axes, ones, new double[centre.length]))
        .map(factor -> of(USUAL_FREEDOM, centre, factor));
  }

  /** Returns the scale of each coordinate, whatever the others are. */
  public double[] deviations() {
    return Arrays.stream(factor).mapToDouble(row -> Math.sqrt(Matrices.dot(row, row))).toArray();
  }

  /** Returns the scale of each coordinate while the others are held fixed. */
  public double[] widths() {
    return Arrays.stream(Matrices.transpose(whitener))
        .mapToDouble(column -> 1 / Math.sqrt(Matrices.dot(column, column)))
        .toArray();
  }

  /** Returns the logarithm of a standard t's density at its centre, in d dimensions. */
  static double logNormaliser(int freedom, int d) {
    return Gamma.logGamma((freedom + d) / 2.0)
        - Gamma.logGamma(freedom / 2.0)
        - d / 2.0 * FastMath.log(freedom * Math.PI);
  }

  /** Returns a draw of √(ν/χ²) with ν = freedom, which scales normal variates into t variates. */
  static double radialFactor(int freedom, Randomness random) {
    double product = 1;
    for (int i = 0; i < freedom / 2; i++) {
      product *= random.uniform();
    }
    return freedom == 1
        ? 1 / Math.abs(random.normal())
        : Math.sqrt(freedom / (-2 * FastMath.log(product)));
  }

  /** Returns the indices of the weights that are not negligible. */
  static int[] significantIndices(double[] weights) {
    double least = 1e-3 * Matrices.sum(weights) / weights.length;
    return IntStream.range(0, weights.length).filter(n -> weights[n] > least).toArray();
  }

  @Override
  public int dimension() {
    return centre.length;
  }

  @Override
  public StudentT base() {
    return this;
  }

  @Override
  public double[] whiten(double[] x) {
    return Matrices.times(whitener, Matrices.plus(x, -1, centre));
  }

  /** Returns the square of the Mahalanobis distance. */
  double distanceSquared(double[] x) {
    double sum = 0;
    for (double[] row : whitener) {
      double z = 0;
      for (int k = 0; k < row.length; k++) {
        z += row[k] * (x[k] - centre[k]);
      }
      sum += z * z;
    }
    return sum;
  }

  /** The exponent of 1 + r²/freedom in the density, where r is the Mahalanobis distance. */
  public double power() {
    return -(freedom + centre.length) / 2.0;
  }

  @Override
  public double logDensity(double[] x) {
    return logDensityAt(distanceSquared(x));
  }

  /** Returns the logarithm of the density at a squared Mahalanobis distance. */
  public double logDensityAt(double distanceSquared) {
    return logPeak + power() * FastMath.log(1 + distanceSquared / freedom);
  }

  @Override
  public void draw(double[] x, Randomness random) {
    colour(x, radialFactor(freedom, random));
  }

  /**
   * Replaces x by centre + scale · factor · x. The factor is lower triangular, so going from the
   * last row to the first allows this in place.
   */
  void colour(double[] x, double scale) {
    for (int k = x.length - 1; k >= 0; k--) {
      x[k] = centre[k] + scale * Matrices.dot(factor[k], x);
    }
  }

  /**
   * Makes one EM step. The new scale matrix is shrunk toward the shape of the current one, which
   * counts as one point per coordinate.
   */
  @Override
  public StudentT refit(double[][] points, double[] weights) {
    int d = centre.length;
    int[] own = significantIndices(weights);
    double size = WeightedDraws.effectiveSize(weights);
    if (size < 5 + 2 * d) {
      return this;
    }
    double[][] z = Arrays.stream(own).mapToObj(n -> whiten(points[n])).toArray(double[][]::new);
    // A t density down-weights distant points. Normalising by the sum of the reduced weights has
    // the same fixed point as plain EM, and converges faster.
    double[] pull =
        IntStream.range(0, own.length)
            .mapToDouble(i -> weights[own[i]] / (freedom + Matrices.dot(z[i], z[i])))
            .toArray();
    pull = Matrices.scaled(1 / Matrices.sum(pull), pull);
    double[] mean = Matrices.mean(z, pull);
    double[][] scatter = Matrices.scatter(z, pull, mean);
    double logVolume =
        IntStream.range(0, d).mapToDouble(k -> FastMath.log(scatter[k][k])).reduce(0, Double::sum);
    double trust = size / (size + d);
    for (int k = 0; k < d; k++) {
      scatter[k] = Matrices.scaled(trust, scatter[k]);
      scatter[k][k] += (1 - trust) * FastMath.exp(logVolume / d);
    }
    return Matrices.cholesky(scatter).map(root -> moved(mean, root)).orElse(this);
  }

  /**
   * Returns a t density whose centre and Cholesky factor are given in this density's whitened
   * frame.
   */
  StudentT moved(double[] whitenedCentre, double[][] root) {
    return of(
        freedom,
        Matrices.plus(centre, 1, Matrices.times(factor, whitenedCentre)),
        Matrices.lower(Matrices.times(factor, root)));
  }

  @Override
  public void write(DataOutput out) throws IOException {
    writeShape(out);
    out.writeBoolean(false);
  }

  void writeShape(DataOutput out) throws IOException {
    out.writeInt(freedom);
    Binary.writeDoubles(out, centre);
    Matrices.write(out, factor);
  }

  /** Reads what {@link #writeShape} wrote. */
  static StudentT read(ByteBuffer in, int d) {
    int freedom = Binary.count(in.getInt(), 1_000);
    double[] centre = Binary.readDoubles(in);
    Binary.require(freedom > 0 && centre.length == d);
    return of(freedom, centre, Matrices.read(in, d, row -> row + 1));
  }
}
