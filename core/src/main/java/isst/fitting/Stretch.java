package isst.fitting;

import isst.input.Binary;
import isst.model.Randomness;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;

/**
 * The matrix F = 1 + forward · directions, which differs from the identity only within a subspace.
 * Its inverse is 1 + backward · directions.
 *
 * @param directions an orthonormal basis of that subspace, one vector in each row
 */
record Stretch(
    SparseMatrix directions, SparseMatrix forward, SparseMatrix backward, double logDeterminant)
    implements Binary.Writable {
  private static final SparseMatrix ZERO =
      new SparseMatrix(new int[0], new int[0][], new double[0][]);
  static final Stretch NONE = new Stretch(ZERO, ZERO, ZERO, 0);

  /** The limit on directions × coordinates, since each step makes four products of that size. */
  private static final int MAX_NUMBERS = 120_000;

  /** This many directions are allowed however many coordinates there are. */
  private static final int MIN_DIRECTIONS = 16;

  private static final int POWER_ITERATIONS = 3;

  /** This fraction of the mean variance is added in every direction, so that none is zero. */
  private static final double RIDGE = 1e-7;

  /**
   * Fits F so that F Fᵀ is the geometric mean of cov(x) and cov(∇)⁻¹. If there are too many
   * coordinates, that is done only in the directions where either covariance is largest.
   *
   * @param coordinates those that the columns of x and g stand for
   * @param x the draws' positions, one in each row, centred and scaled
   * @param g their gradients, centred and scaled to match
   */
  static Stretch fit(int[] coordinates, double[][] x, double[][] g) {
    int size = coordinates.length;
    int rank = size == 0 ? 0 : Math.min(x.length / 2, Math.max(MIN_DIRECTIONS, MAX_NUMBERS / size));
    if (size < 2 || rank < 2) {
      return NONE;
    } else if (rank >= size) {
      SparseMatrix axes =
          new SparseMatrix(
              IntStream.range(0, size).toArray(),
              Arrays.stream(coordinates).mapToObj(k -> new int[] {k}).toArray(int[][]::new),
              Arrays.stream(coordinates).mapToObj(k -> new double[] {1}).toArray(double[][]::new));
      return factor(x, g).map(f -> of(axes, coordinates, Matrices.identity(size), f)).orElse(NONE);
    }
    List<double[]> both = new ArrayList<>(widest(x, rank / 2));
    both.addAll(widest(g, rank / 2));
    double[][] basis = orthonormal(both).toArray(double[][]::new);
    SparseMatrix directions =
        SparseMatrix.ofBlock(IntStream.range(0, basis.length).toArray(), coordinates, basis);
    return basis.length == 0
        ? NONE
        : factor(project(x, basis), project(g, basis))
            .map(f -> of(directions, coordinates, basis, f))
            .orElse(NONE);
  }

  int rank() {
    return directions.rows().length;
  }

  /** F within the subspace. */
  private record Factor(double[][] matrix, double[][] inverse, double logDeterminant) {}

  private static Stretch of(
      SparseMatrix directions, int[] coordinates, double[][] basis, Factor f) {
    return new Stretch(
        directions,
        SparseMatrix.ofBlock(coordinates, directions.rows(), change(basis, f.matrix)),
        SparseMatrix.ofBlock(coordinates, directions.rows(), change(basis, f.inverse)),
        f.logDeterminant);
  }

  /** Returns basisᵀ (matrix − 1). */
  private static double[][] change(double[][] basis, double[][] matrix) {
    return Arrays.stream(Matrices.transpose(basis))
        .map(row -> Matrices.plus(Matrices.transposedTimes(matrix, row), -1, row))
        .toArray(double[][]::new);
  }

  /** With cov(x) = R Rᵀ and Rᵀ cov(∇) R = Q Λ Qᵀ, the factor is R Q Λ^(−1/4). */
  private static Optional<Factor> factor(double[][] x, double[][] g) {
    Optional<double[][]> spread = Matrices.cholesky(covariance(x));
    Optional<double[][]> steepness = Matrices.cholesky(covariance(g));
    if (spread.isEmpty() || steepness.isEmpty()) {
      return Optional.empty();
    }
    double[][] r = spread.get();
    double[][] half = Matrices.times(Matrices.transpose(r), steepness.get());
    EigenDecomposition eigen;
    try {
      eigen = new EigenDecomposition(new Array2DRowRealMatrix(project(half, half), false));
    } catch (MathIllegalStateException noConvergence) {
      return Optional.empty();
    }
    double[] lengths =
        Arrays.stream(eigen.getRealEigenvalues())
            .map(value -> 1 / Math.sqrt(Math.sqrt(value)))
            .toArray();
    double[][] turn = eigen.getV().getData();
    double[][] back = Matrices.times(Matrices.transpose(turn), Matrices.inverse(r));
    Arrays.setAll(back, k -> Matrices.scaled(1 / lengths[k], back[k]));
    double logDeterminant =
        IntStream.range(0, r.length)
            .mapToDouble(k -> StrictMath.log(r[k][k] * lengths[k]))
            .reduce(0, Double::sum);
    return Optional.of(
            new Factor(
                Matrices.times(Matrices.times(r, turn), Matrices.diagonal(lengths)),
                back,
                logDeterminant))
        .filter(factor -> Double.isFinite(logDeterminant));
  }

  private static double[][] covariance(double[][] centred) {
    double[] weights =
        DoubleStream.generate(() -> 1.0 / centred.length).limit(centred.length).toArray();
    double[][] lower = Matrices.scatter(centred, weights, new double[centred[0].length]);
    double trace =
        IntStream.range(0, lower.length).mapToDouble(k -> lower[k][k]).reduce(0, Double::sum);
    for (int k = 0; k < lower.length; k++) {
      lower[k][k] += RIDGE * trace / lower.length;
    }
    return lower;
  }

  private static double[][] project(double[][] points, double[][] basis) {
    return Arrays.stream(points)
        .map(point -> Matrices.times(basis, point))
        .toArray(double[][]::new);
  }

  /** Returns about the directions in which centred points spread most, by power iteration. */
  static List<double[]> widest(double[][] points, int count) {
    Randomness random = Randomness.fixed();
    List<double[]> directions = new ArrayList<>();
    for (int n = 0; n < count; n++) {
      directions.add(DoubleStream.generate(random::normal).limit(points[0].length).toArray());
    }
    for (int iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
      directions =
          orthonormal(
              directions.stream()
                  .map(each -> Matrices.transposedTimes(points, Matrices.times(points, each)))
                  .toList());
    }
    return directions;
  }

  /** Gram and Schmidt's method, applied twice against rounding. Dependent vectors are dropped. */
  private static List<double[]> orthonormal(List<double[]> vectors) {
    List<double[]> basis = new ArrayList<>();
    for (double[] vector : vectors) {
      double[] rest = vector.clone();
      for (int sweep = 0; sweep < 2; sweep++) {
        basis.forEach(earlier -> Matrices.addTo(rest, -Matrices.dot(earlier, rest), earlier));
      }
      double squared = Matrices.dot(rest, rest);
      if (squared > 1e-16 * Matrices.dot(vector, vector)) {
        basis.add(Matrices.scaled(1 / Math.sqrt(squared), rest));
      }
    }
    return basis;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    directions.write(out);
    forward.write(out);
    backward.write(out);
    out.writeDouble(logDeterminant);
  }

  static Stretch read(ByteBuffer in, int d) {
    SparseMatrix directions = SparseMatrix.read(in, d, d);
    int rank = directions.rows().length;
    Binary.require(Arrays.stream(directions.rows()).allMatch(row -> row < rank));
    return new Stretch(
        directions, SparseMatrix.read(in, d, rank), SparseMatrix.read(in, d, rank), in.getDouble());
  }
}
