package isst.fitting;

import isst.input.Binary;
import isst.model.Randomness;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/**
 * A density that narrows exponentially along one coordinate, as a hierarchical model's posterior
 * does along the logarithm of its scale. A mixture of ellipsoids cannot reach far into such a neck.
 *
 * <p>Let y be the position, with that coordinate swapped to the front, whitened by {@code base}.
 * Then y₀ has its own heavy-tailed t density. The other y_j have a joint t density, after the
 * narrowing ones are divided by the width, exp(slope · y₀).
 *
 * <p>With that coordinate swapped to the front, y is the whitened position under {@code base}. Then
 * y₀ has a heavy-tailed t of its own. The other y_j, of which the narrowing ones are first divided
 * by exp(slope · y₀), have a t together.
 *
 * @param axis the coordinate that sets the width
 * @param narrows for each y_j, whether it narrows
 * @param logPeak the logarithm of the density at the centre
 */
public record Funnel(StudentT base, int axis, double slope, boolean[] narrows, double logPeak)
    implements Component {
  /** The degrees of freedom of y₀. They are few, because necks often have exponential tails. */
  public static final int AXIS_FREEDOM = 4;

  /** The limit on the absolute value of the logarithm of the width. */
  private static final double MAX_LOG_WIDTH = 25;

  /**
   * The t density along the axis covers a Gaussian best with a scale this factor below its
   * deviation.
   */
  private static final double DEVIATION_PER_SCALE = 1.15;

  /** A direction is modelled as narrowing only if that gains more than this in log density. */
  private static final double MIN_GAIN = 0.01;

  private Funnel(StudentT base, int axis, double slope, boolean[] narrows) {
    this(base, axis, slope, narrows, logPeakOf(base));
  }

  /**
   * Returns an initial funnel, along the coordinate most correlated with the log size of the
   * gradient.
   */
  static Funnel guess(StudentT round, WeightedDraws sample) {
    double[][] x = sample.positions();
    double[] weights = sample.weights();
    double[] mean = Matrices.mean(x, weights);
    double[] covariance = new double[mean.length];
    double[] variance = new double[mean.length];
    double[][] gradients = sample.gradients();
    for (int n = 0; n < x.length; n++) {
      double[] slope = Matrices.transposedTimes(round.factor(), gradients[n]);
      double logWidth = -0.5 * FastMath.log(Matrices.dot(slope, slope) + 1);
      for (int k = 0; k < mean.length; k++) {
        covariance[k] += weights[n] * (x[n][k] - mean[k]) * logWidth;
        variance[k] += weights[n] * (x[n][k] - mean[k]) * (x[n][k] - mean[k]);
      }
    }
    int axis =
        Matrices.largest(
            IntStream.range(0, mean.length)
                .mapToDouble(k -> covariance[k] * covariance[k] / variance[k])
                .toArray());
    double[][] swapped = Arrays.stream(x).map(point -> swap(point, axis)).toArray(double[][]::new);
    StudentT base = MixtureFit.single(swapped, weights);
    return new Funnel(
        base,
        axis,
        covariance[axis] / variance[axis] * base.factor()[0][0],
        new boolean[mean.length]);
  }

  /** Returns a copy of {@code x} with elements 0 and {@code axis} exchanged. */
  public static double[] swap(double[] x, int axis) {
    double[] swapped = x.clone();
    swapped[0] = x[axis];
    swapped[axis] = x[0];
    return swapped;
  }

  @Override
  public int dimension() {
    return narrows.length;
  }

  public int narrowing() {
    int count = 0;
    for (boolean each : narrows) {
      count += each ? 1 : 0;
    }
    return count;
  }

  /**
   * Returns the logarithm of the funnel's width at the whitened position {@code along} its axis.
   */
  public double logWidth(double along) {
    return Math.max(-MAX_LOG_WIDTH, Math.min(MAX_LOG_WIDTH, slope * along));
  }

  /**
   * Multiplies the narrowing elements of {@code y} by width^power, in place, and returns {@code y}.
   */
  private double[] stretched(double[] y, int power) {
    double factor = FastMath.exp(power * logWidth(y[0]));
    for (int j = 0; j < y.length; j++) {
      y[j] *= narrows[j] ? factor : 1;
    }
    return y;
  }

  @Override
  public double[] whiten(double[] x) {
    return stretched(base.whiten(swap(x, axis)), -1);
  }

  private static double logPeakOf(StudentT base) {
    int d = base.dimension();
    return base.logPeak()
        - StudentT.logNormaliser(base.freedom(), d)
        + StudentT.logNormaliser(AXIS_FREEDOM, 1)
        + StudentT.logNormaliser(base.freedom(), d - 1);
  }

  @Override
  public double logDensity(double[] x) {
    double[] z = whiten(x);
    double along = z[0];
    z[0] = 0;
    return logPeak
        - narrowing() * logWidth(along)
        - (AXIS_FREEDOM + 1) / 2.0 * FastMath.log(1 + along * along / AXIS_FREEDOM)
        + (base.power() + 0.5) * FastMath.log(1 + Matrices.dot(z, z) / base.freedom());
  }

  @Override
  public void draw(double[] x, Randomness random) {
    double radial = StudentT.radialFactor(base.freedom(), random);
    for (int j = 1; j < x.length; j++) {
      x[j] *= radial;
    }
    x[0] *= StudentT.radialFactor(AXIS_FREEDOM, random);
    base.colour(stretched(x, 1), 1);
    double first = x[0];
    x[0] = x[axis];
    x[axis] = first;
  }

  /**
   * Regresses each whitened coordinate on the earlier ones twice, with a constant width and with
   * the funnel's width, and keeps the likelier fit. Then improves the slope by one step of Fisher
   * scoring.
   */
  @Override
  public Funnel refit(double[][] points, double[] weights) {
    int d = dimension();
    int[] own = StudentT.significantIndices(weights);
    double size = WeightedDraws.effectiveSize(weights);
    if (size < 10 + 4 * d) {
      return this;
    }
    double[][] y =
        Arrays.stream(own)
            .mapToObj(n -> base.whiten(swap(points[n], axis)))
            .toArray(double[][]::new);
    double[] plain = Arrays.stream(own).mapToDouble(n -> weights[n]).toArray();
    double[] even = Matrices.scaled(1 / Matrices.sum(plain), plain);
    double[] logWidths = Arrays.stream(y).mapToDouble(point -> logWidth(point[0])).toArray();
    double[] uneven =
        IntStream.range(0, y.length)
            .mapToDouble(n -> even[n] * FastMath.exp(-2 * logWidths[n]))
            .toArray();
    double[][] means = {Matrices.mean(y, even), Matrices.mean(y, uneven)};
    Optional<double[][]> constant =
        Matrices.cholesky(Matrices.scatter(y, even, means[0])).map(Matrices::inverse);
    Optional<double[][]> tapered =
        Matrices.cholesky(Matrices.scatter(y, uneven, means[1])).map(Matrices::inverse);
    if (constant.isEmpty() || tapered.isEmpty()) {
      return this;
    }
    double meanLogWidth = Matrices.dot(even, logWidths);
    boolean[] chosen = new boolean[d];
    double[][] rows = new double[d][];
    double[] offsets = new double[d];
    for (int j = 0; j < d; j++) {
      chosen[j] =
          j > 0
              && FastMath.log(tapered.get()[j][j] / constant.get()[j][j]) - meanLogWidth > MIN_GAIN;
      double[] row = (chosen[j] ? tapered : constant).get()[j];
      // The refitted axis has its origin at the mean, so rescale narrowing rows to the width there.
      rows[j] =
          Matrices.scaled(
              chosen[j] ? FastMath.exp(-meanLogWidth) : j == 0 ? DEVIATION_PER_SCALE : 1, row);
      offsets[j] = Matrices.dot(rows[j], means[chosen[j] ? 1 : 0]);
    }
    double[][] root = Matrices.inverse(rows);
    Funnel fitted =
        new Funnel(
            base.moved(Matrices.times(root, offsets), root), axis, slope * root[0][0], chosen);
    return fitted.withBetterSlope(
        Arrays.stream(own).mapToObj(n -> fitted.whiten(points[n])).toList(), even);
  }

  private Funnel withBetterSlope(List<double[]> whitened, double[] weights) {
    double score = 0;
    double information = Double.MIN_NORMAL;
    for (int n = 0; n < weights.length; n++) {
      double[] z = whitened.get(n);
      for (int j = 0; j < z.length; j++) {
        if (narrows[j]) {
          score += weights[n] * z[0] * (Math.min(z[j] * z[j], 25) - 1);
          information += weights[n] * 2 * z[0] * z[0];
        }
      }
    }
    return new Funnel(
        base, axis, slope + Math.max(-0.5, Math.min(0.5, score / information)), narrows);
  }

  /**
   * Returns this funnel with its centre line refitted to the gradients. Positions locate that line
   * only to about the width at the deepest draws, so a fit to positions cannot reach deeper into
   * the neck. A Newton step from any draw lands on the line with almost no noise.
   */
  Funnel aligned(WeightedDraws sample) {
    int d = dimension();
    double[][] y =
        Arrays.stream(sample.positions())
            .map(x -> base.whiten(swap(x, axis)))
            .toArray(double[][]::new);
    double[][] gradients = sample.gradients();
    double[] uneven = new double[y.length];
    double[][] landings = new double[y.length][];
    for (int n = 0; n < y.length; n++) {
      double squaredWidth = FastMath.exp(2 * logWidth(y[n][0]));
      uneven[n] = sample.weights()[n] / squaredWidth;
      landings[n] =
          Matrices.plus(
              y[n],
              -squaredWidth,
              Matrices.transposedTimes(base.factor(), swap(gradients[n], axis)));
    }
    double[] mean = Matrices.mean(y, uneven);
    Optional<double[][]> orthonormal =
        Matrices.cholesky(Matrices.scatter(y, uneven, mean)).map(Matrices::inverse);
    if (orthonormal.isEmpty()) {
      return this;
    }
    // Regress the end of each narrowing coordinate's Newton step on the earlier coordinates.
    double[][] projections = new double[d][d];
    for (int n = 0; n < y.length; n++) {
      double[] regressors = Matrices.times(orthonormal.get(), Matrices.plus(y[n], -1, mean));
      for (int j = 0; j < d; j++) {
        Matrices.addTo(projections[j], uneven[n] * landings[n][j], regressors);
      }
    }
    double[] meanLanding = Matrices.mean(landings, uneven);
    double[][] rows = Matrices.lower(new double[d][d]);
    double[] offsets = new double[d];
    for (int j = 0; j < d; j++) {
      for (int i = 0; i < j && narrows[j]; i++) {
        Matrices.addTo(rows[j], -projections[j][i], orthonormal.get()[i]);
      }
      offsets[j] = narrows[j] ? meanLanding[j] + Matrices.dot(rows[j], mean) : 0;
      rows[j][j] = 1;
    }
    double[][] root = Matrices.inverse(rows);
    return new Funnel(base.moved(Matrices.times(root, offsets), root), axis, slope, narrows);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    base.writeShape(out);
    out.writeBoolean(true);
    out.writeInt(axis);
    out.writeDouble(slope);
    for (boolean each : narrows) {
      out.writeBoolean(each);
    }
  }

  static Funnel read(ByteBuffer in, StudentT base) {
    boolean[] narrows = new boolean[base.dimension()];
    Funnel funnel =
        new Funnel(base, Binary.count(in.getInt(), narrows.length - 1), in.getDouble(), narrows);
    for (int j = 0; j < narrows.length; j++) {
      narrows[j] = in.get() != 0;
    }
    return funnel;
  }
}
