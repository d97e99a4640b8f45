package isst.fitting;

import isst.input.Binary;
import isst.model.Randomness;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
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
  private final SparseMatrix slopesOnChildren;
  private final SparseMatrix forwardTransposed;
  private final SparseMatrix directionsTransposed;
  private final double logPeak;

  /** Creates the density, with B's rows in an order in which parents precede their children. */
  Gaussian(double[] centre, double[] scales, SparseMatrix slopes, Stretch stretch) {
    this.centre = centre;
    this.scales = scales;
    this.slopes = slopes;
    this.stretch = stretch;
    int[] rows = slopes.rows();
    IntStream childrenFirst = IntStream.range(0, rows.length).map(i -> rows[rows.length - 1 - i]);
    slopesOnChildren =
        slopes.transposed(
            IntStream.concat(childrenFirst, IntStream.range(0, centre.length))
                .distinct()
                .toArray());
    forwardTransposed = stretch.forward().transposed(stretch.directions().rows());
    directionsTransposed =
        stretch.directions().transposed(IntStream.range(0, centre.length).toArray());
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

  /** Adds factor · matrix · x to out, as {@link SparseMatrix#addProduct} does. */
  public interface Product {
    void add(SparseMatrix matrix, double factor, double[] x, double[] out);
  }

  /** Returns the frame for one point at a time. */
  public Frame frame() {
    return new Frame(1, SparseMatrix::addProduct);
  }

  /**
   * Returns the frame for arrays that hold each coordinate of {@code width} points side by side.
   */
  public Frame frame(int width, Product product) {
    return new Frame(width, product);
  }

  /**
   * Converts between the model's coordinates x and the whitened ones z. An output must be another
   * array than its input. Not thread-safe.
   */
  public final class Frame {
    private final Product product;
    private final double[] centres;
    private final double[] lengths;
    private final double[] scratch;
    private final double[] projected;

    private Frame(int width, Product product) {
      this.product = product;
      centres =
          IntStream.range(0, width * centre.length).mapToDouble(i -> centre[i / width]).toArray();
      lengths =
          IntStream.range(0, width * centre.length).mapToDouble(i -> scales[i / width]).toArray();
      scratch = new double[centres.length];
      projected = new double[width * stretch.rank()];
    }

    /** Sets z = C⁻¹ (x − centre). */
    public void whiten(double[] x, double[] z) {
      for (int i = 0; i < z.length; i++) {
        scratch[i] = x[i] - centres[i];
      }
      System.arraycopy(scratch, 0, z, 0, z.length);
      product.add(slopes, -1, scratch, z);
      for (int i = 0; i < z.length; i++) {
        z[i] /= lengths[i];
      }
      addLowRank(stretch.backward(), stretch.directions(), z);
    }

    /** Sets x = centre + C z. */
    public void colour(double[] z, double[] x) {
      System.arraycopy(z, 0, x, 0, x.length);
      addLowRank(stretch.forward(), stretch.directions(), x);
      multiplyByLengths(x);
      product.add(slopes, 1, x, x);
      for (int i = 0; i < x.length; i++) {
        x[i] += centres[i];
      }
    }

    /** Sets out = Cᵀ gradient, which is the gradient with respect to z. */
    public void whitenGradient(double[] gradient, double[] out) {
      System.arraycopy(gradient, 0, out, 0, out.length);
      product.add(slopesOnChildren, 1, out, out);
      multiplyByLengths(out);
      addLowRank(directionsTransposed, forwardTransposed, out);
    }

    private void multiplyByLengths(double[] values) {
      for (int i = 0; i < values.length; i++) {
        values[i] *= lengths[i];
      }
    }

    private void addLowRank(SparseMatrix left, SparseMatrix right, double[] values) {
      Arrays.fill(projected, 0);
      product.add(right, 1, values, projected);
      product.add(left, 1, projected, values);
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
