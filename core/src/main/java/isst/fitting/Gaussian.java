package isst.fitting;

import isst.input.Binary;
import isst.model.Randomness;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A normal density in many dimensions. With z standard normal, a draw is x = centre + C z, where
 *
 * <pre>
 * C = (1 − B)⁻¹ diag(scales) F
 * </pre>
 *
 * <p>B holds the slopes of each coordinate on its few parents, which suits chains and hierarchies.
 * F is a {@link Stretch} of the coordinates that have too many neighbours for that. Immutable.
 */
public final class Gaussian implements Binary.Writable {
  private static final int DRAWS_FOR_DEVIATIONS = 50;

  private final double[] centre;
  private final double[] scales;
  private final SparseMatrix slopes;
  private final Stretch stretch;

  // The sparse parts of the three conversions of a frame.
  private final AffineMap whitening;
  private final AffineMap colouring;
  private final AffineMap gradientWhitening;

  // The stretch's parts of them.
  private final LowRank backward;
  private final LowRank forward;
  private final LowRank forwardTransposed;

  private final double logPeak;

  /** The matrix 1 + left · right. */
  private record LowRank(AffineMap left, AffineMap right) {
    LowRank(SparseMatrix left, SparseMatrix right) {
      this(AffineMap.adding(left), AffineMap.adding(right));
    }
  }

  /** Creates the density, with B's rows in an order in which parents precede their children. */
  Gaussian(double[] centre, double[] scales, SparseMatrix slopes, Stretch stretch) {
    this.centre = centre;
    this.scales = scales;
    this.slopes = slopes;
    this.stretch = stretch;
    int d = centre.length;
    SparseMatrix onParents = slopes.withEveryRow(d);
    int[] childrenFirst = IntStream.range(0, d).map(i -> onParents.rows()[d - 1 - i]).toArray();
    SparseMatrix onChildren = slopes.transposed(childrenFirst).withEveryRow(d);
    double[] intercepts = new double[d];
    AffineMap.adding(onParents).apply(centre, Matrices.scaled(-1, centre), intercepts);
    IntToDoubleFunction scale = k -> scales[k];
    IntToDoubleFunction inverse = k -> 1 / scales[k];
    whitening =
        AffineMap.of(k -> -intercepts[k] / scales[k], inverse, onParents.scaled(inverse, k -> -1));
    colouring = AffineMap.of(k -> intercepts[k], scale, onParents);
    gradientWhitening = AffineMap.of(k -> 0, scale, onChildren.scaled(scale, inverse));
    backward = new LowRank(stretch.backward(), stretch.directions());
    forward = new LowRank(stretch.forward(), stretch.directions());
    forwardTransposed =
        new LowRank(
            stretch.directions().transposed(IntStream.range(0, d).toArray()),
            stretch.forward().transposed(stretch.directions().rows()));
    logPeak =
        -Matrices.sum(Arrays.stream(scales).map(StrictMath::log).toArray())
            - stretch.logDeterminant()
            - centre.length / 2.0 * StrictMath.log(2 * Math.PI);
  }

  /** Returns a density whose coordinates are independent. */
  public static Gaussian of(double[] centre, double[] deviations) {
    return new Gaussian(
        centre,
        deviations,
        new SparseMatrix(new int[0], new int[0][], new double[0][]),
        Stretch.NONE);
  }

  /** Returns this shape about another centre, and wider by a factor. */
  Gaussian at(double[] other, double widening) {
    return new Gaussian(other, Matrices.scaled(widening, scales), slopes, stretch);
  }

  public double[] centre() {
    return centre;
  }

  public int dimension() {
    return centre.length;
  }

  /** Estimates each coordinate's standard deviation from a few draws, to about 10%. */
  public double[] deviations() {
    Frame frame = frame();
    Randomness random = Randomness.fixed();
    double[] squares = new double[centre.length];
    double[] x = new double[centre.length];
    for (int n = 0; n < DRAWS_FOR_DEVIATIONS; n++) {
      frame.colour(DoubleStream.generate(random::normal).limit(x.length).toArray(), x);
      Arrays.setAll(squares, k -> squares[k] + (x[k] - centre[k]) * (x[k] - centre[k]));
    }
    return Arrays.stream(squares).map(sum -> Math.sqrt(sum / DRAWS_FOR_DEVIATIONS)).toArray();
  }

  /** The logarithm of the density at the centre. */
  public double logPeak() {
    return logPeak;
  }

  /** Returns the frame for one point at a time. */
  public Frame frame() {
    return new Frame(1, AffineMap::apply);
  }

  /**
   * Returns the frame for arrays that hold each coordinate of {@code width} points side by side.
   */
  public Frame frame(int width, AffineMap.Kernel kernel) {
    return new Frame(width, kernel);
  }

  /**
   * Converts between the model's coordinates x and the whitened ones z. A position's output must be
   * another array than its input. Not thread-safe.
   */
  public final class Frame {
    private final AffineMap.Kernel kernel;
    private final double[] projected;

    private Frame(int width, AffineMap.Kernel kernel) {
      this.kernel = kernel;
      projected = new double[width * stretch.rank()];
    }

    /** Sets z = C⁻¹ (x − centre). */
    public void whiten(double[] x, double[] z) {
      kernel.apply(whitening, x, x, z);
      multiply(backward, z);
    }

    /** Sets x = centre + C z. */
    public void colour(double[] z, double[] x) {
      boolean isStretched = projected.length > 0;
      if (isStretched) {
        System.arraycopy(z, 0, x, 0, x.length);
        multiply(forward, x);
      }
      kernel.apply(colouring, isStretched ? x : z, x, x);
    }

    /** Sets out = Cᵀ gradient, which is the gradient with respect to z. Both may be one array. */
    public void whitenGradient(double[] gradient, double[] out) {
      kernel.apply(gradientWhitening, gradient, out, out);
      multiply(forwardTransposed, out);
    }

    private void multiply(LowRank matrix, double[] values) {
      Arrays.fill(projected, 0);
      kernel.apply(matrix.right, projected, values, projected);
      kernel.apply(matrix.left, values, projected, values);
    }

    /** Returns the z of one point. */
    public double[] whitened(double[] x) {
      double[] z = new double[x.length];
      whiten(x, z);
      return z;
    }

    /** Returns the z at which Newton's method would put the minimum, from one point's gradient. */
    double[] newtonPoint(double[] x, double[] gradient) {
      double[] step = new double[x.length];
      whitenGradient(gradient, step);
      return Matrices.plus(whitened(x), -1, step);
    }

    /** Returns the logarithm of the density at one point. */
    public double logDensity(double[] x) {
      double[] z = whitened(x);
      return logPeak - Matrices.dot(z, z) / 2;
    }
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeDoubles(out, centre);
    Binary.writeDoubles(out, scales);
    slopes.write(out);
    stretch.write(out);
  }

  static Gaussian read(ByteBuffer in, int d) {
    double[] centre = Binary.readDoubles(in);
    double[] scales = Binary.readDoubles(in);
    Binary.require(centre.length == d && scales.length == d);
    return new Gaussian(centre, scales, SparseMatrix.read(in, d, d), Stretch.read(in, d));
  }
}
