package isst.fitting;

import isst.input.Binary;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Small dense linear algebra, on arrays of rows. Sums have a fixed order, for reproducibility. */
public final class Matrices {
  private Matrices() {}

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < Math.min(a.length, b.length); i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  static double distanceSquared(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return sum;
  }

  /** Returns a + factor · b. */
  public static double[] plus(double[] a, double factor, double[] b) {
    double[] sum = a.clone();
    addTo(sum, factor, b);
    return sum;
  }

  /** Adds factor · b to {@code sum}, over the length of the shorter array. */
  public static void addTo(double[] sum, double factor, double[] b) {
    for (int i = 0; i < Math.min(sum.length, b.length); i++) {
      sum[i] += factor * b[i];
    }
  }

  public static double[] scaled(double factor, double[] a) {
    return plus(new double[a.length], factor, a);
  }

  /** Returns M x. A short row, as of a triangular matrix, ends in zeros. */
  public static double[] times(double[][] matrix, double[] x) {
    double[] product = new double[matrix.length];
    for (int i = 0; i < product.length; i++) {
      product[i] = dot(matrix[i], x);
    }
    return product;
  }

  /** Returns Mᵀ x. */
  public static double[] transposedTimes(double[][] matrix, double[] x) {
    double[] product = new double[width(matrix)];
    for (int i = 0; i < x.length; i++) {
      addTo(product, x[i], matrix[i]);
    }
    return product;
  }

  private static int width(double[][] matrix) {
    int width = 0;
    for (double[] row : matrix) {
      width = Math.max(width, row.length);
    }
    return width;
  }

  /** Returns the product of two matrices. */
  public static double[][] times(double[][] left, double[][] right) {
    return Arrays.stream(left)
        .map(row -> transposedTimes(right, Arrays.copyOf(row, right.length)))
        .toArray(double[][]::new);
  }

  public static double[][] transpose(double[][] matrix) {
    double[][] transposed = new double[width(matrix)][matrix.length];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < matrix[i].length; j++) {
        transposed[j][i] = matrix[i][j];
      }
    }
    return transposed;
  }

  public static double[][] diagonal(double[] values) {
    double[][] matrix = new double[values.length][values.length];
    for (int i = 0; i < values.length; i++) {
      matrix[i][i] = values[i];
    }
    return matrix;
  }

  public static double[][] identity(int size) {
    return diagonal(DoubleStream.generate(() -> 1).limit(size).toArray());
  }

  /** Returns the lower triangle of a square matrix, as rows that stop at the diagonal. */
  static double[][] lower(double[][] matrix) {
    return IntStream.range(0, matrix.length)
        .mapToObj(i -> Arrays.copyOf(matrix[i], i + 1))
        .toArray(double[][]::new);
  }

  /** Returns the weighted mean of points. */
  public static double[] mean(double[][] points, double[] weights) {
    double total = sum(weights);
    double[] mean = new double[points[0].length];
    for (int n = 0; n < points.length; n++) {
      addTo(mean, weights[n] / total, points[n]);
    }
    return mean;
  }

  /** Returns the lower triangle of Σ weight (x − centre)(x − centre)ᵀ. */
  public static double[][] scatter(double[][] points, double[] weights, double[] centre) {
    double[][] sum = lower(new double[centre.length][centre.length]);
    for (int n = 0; n < points.length; n++) {
      addSquare(sum, weights[n], plus(points[n], -1, centre));
    }
    return sum;
  }

  private static void addSquare(double[][] triangle, double weight, double[] x) {
    for (int i = 0; i < x.length; i++) {
      addTo(triangle[i], weight * x[i], x);
    }
  }

  /** Returns the concatenation of the arrays. */
  public static double[] join(double[]... arrays) {
    DoubleBuffer joined =
        DoubleBuffer.allocate(Arrays.stream(arrays).mapToInt(array -> array.length).sum());
    for (double[] array : arrays) {
      joined.put(array);
    }
    return joined.array();
  }

  /** Returns the lower triangular L with L Lᵀ = M, if M is positive definite. */
  public static Optional<double[][]> cholesky(double[][] matrix) {
    double[][] factor = lower(new double[matrix.length][matrix.length]);
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j <= i; j++) {
        double rest = matrix[i][j] - dot(factor[i], factor[j]);
        factor[i][j] = i == j ? Math.sqrt(rest) : rest / factor[j][j];
      }
      if (!(factor[i][i] > 0 && Double.isFinite(factor[i][i]))) {
        return Optional.empty();
      }
    }
    return Optional.of(factor);
  }

  /** Returns the inverse of a lower triangular matrix. */
  public static double[][] inverse(double[][] triangle) {
    double[][] inverse = new double[triangle.length][];
    for (int i = 0; i < triangle.length; i++) {
      inverse[i] = new double[i + 1];
      inverse[i][i] = 1 / triangle[i][i];
      for (int j = 0; j < i; j++) {
        addTo(inverse[i], -triangle[i][j] / triangle[i][i], inverse[j]);
      }
    }
    return inverse;
  }

  /** Returns the index of the largest value. */
  public static int largest(double[] values) {
    return IntStream.range(0, values.length)
        .reduce((best, i) -> values[i] > values[best] ? i : best)
        .orElseThrow();
  }

  /** Sums in order. {@code DoubleStream.sum} is compensated, and its bits differ between JDKs. */
  public static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }

  static void write(DataOutput out, double[][] matrix) throws IOException {
    Binary.writeArrays(out, List.of(matrix));
  }

  /**
   * Reads a matrix, and checks that it has {@code rows} rows and that row i has {@code length(i)}
   * elements.
   */
  static double[][] read(ByteBuffer in, int rows, IntUnaryOperator length) {
    double[][] matrix = Binary.readList(in, Binary::readDoubles).toArray(double[][]::new);
    Binary.require(
        matrix.length == rows
            && IntStream.range(0, rows).allMatch(i -> matrix[i].length == length.applyAsInt(i)));
    return matrix;
  }
}
