package isst.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.distribution.MultivariateNormalDistribution;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

/** Fits to normal densities of random structure, against Commons Math's density. */
class GaussianFitTest {
  private static double[] normals(int count, Random random) {
    return DoubleStream.generate(random::nextGaussian).limit(count).toArray();
  }

  /** Returns a precision in which random pairs are coupled, and the first few to all the rest. */
  private static double[][] precision(int d, int hubs, Random random) {
    double[][] precision = Matrices.identity(d);
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < i; j++) {
        if (j < hubs || random.nextInt(d) < 2) {
          double[] factors = normals(2, random);
          precision[i][i] += factors[0] * factors[0];
          precision[j][j] += factors[1] * factors[1];
          precision[i][j] = factors[0] * factors[1];
          precision[j][i] = precision[i][j];
        }
      }
    }
    return precision;
  }

  private static Elimination eliminationOf(double[][] precision, int hubs) {
    Map<Integer, int[]> coupled = new TreeMap<>();
    for (int k = hubs; k < precision.length; k++) {
      double[] row = precision[k];
      coupled.put(k, IntStream.range(0, row.length).filter(other -> row[other] != 0).toArray());
    }
    return Elimination.of(coupled);
  }

  /** The positions are standard normal, and so are not draws from the density that is fitted. */
  private static List<Draw> draws(double[][] precision, double[] centre, int count, Random random) {
    return Stream.generate(() -> normals(centre.length, random))
        .limit(count)
        .map(
            x ->
                new Draw(
                    0,
                    0,
                    0,
                    x,
                    Matrices.times(precision, Matrices.plus(x, -1, centre)),
                    new double[x.length]))
        .toList();
  }

  @Property(tries = 20, seed = "1")
  void aNormalDensityIsFittedExactlyButForItsSlack(
      @ForAll long seed,
      @ForAll @IntRange(min = 6, max = 40) int d,
      @ForAll @IntRange(max = 5) int hubs) {
    Random random = new Random(seed);
    double[][] precision = precision(d, hubs, random);
    double[] centre = normals(d, random);
    Gaussian fit =
        GaussianFit.of(draws(precision, centre, 120, random), 1, eliminationOf(precision, hubs));

    double widening = 1 + 0.1 / Math.sqrt(2 * d);
    RealMatrix covariance =
        MatrixUtils.inverse(MatrixUtils.createRealMatrix(precision))
            .scalarMultiply(widening * widening / 2);
    MultivariateNormalDistribution exact =
        new MultivariateNormalDistribution(
            centre, covariance.add(covariance.transpose()).getData());
    double[] x = Matrices.plus(centre, 0.3, normals(d, random));
    assertThat(fit.frame().logDensity(x)).isCloseTo(Math.log(exact.density(x)), within(1e-3));
  }

  /** With fewer draws than twice the core, the stretch has a low rank. */
  @Property(tries = 20, seed = "1")
  void colouringUndoesWhiteningAndGradientsFollowIt(
      @ForAll long seed, @ForAll @IntRange(max = 30) int hubs) {
    Random random = new Random(seed);
    double[][] precision = precision(40, hubs, random);
    Gaussian fit =
        GaussianFit.of(
            draws(precision, new double[40], 24, random), 1, eliminationOf(precision, hubs));
    Gaussian.Frame frame = fit.frame();
    double[] z = normals(40, random);
    double[] x = new double[40];
    frame.colour(z, x);
    assertThat(frame.whitened(x)).containsExactly(z, within(1e-8));

    double[] gradient = normals(40, random);
    double[] whitened = new double[40];
    frame.whitenGradient(gradient, whitened);
    assertThat(Matrices.dot(whitened, z))
        .isCloseTo(Matrices.dot(gradient, Matrices.plus(x, -1, fit.centre())), within(1e-8));

    double[][] whitener =
        Arrays.stream(Matrices.identity(40))
            .map(unit -> frame.whitened(Matrices.plus(fit.centre(), 1, unit)))
            .toArray(double[][]::new);
    double determinant =
        new LUDecomposition(MatrixUtils.createRealMatrix(whitener)).getDeterminant();
    assertThat(fit.logPeak())
        .isCloseTo(Math.log(Math.abs(determinant)) - 20 * Math.log(2 * Math.PI), within(1e-7));
  }

  @Test
  void aChainIsEliminatedWithOneParentEach() {
    Map<Integer, int[]> coupled = new TreeMap<>();
    IntStream.range(1, 1_000).forEach(k -> coupled.put(k, new int[] {k - 1}));
    coupled.put(0, new int[0]);
    Elimination elimination = Elimination.of(coupled);
    assertThat(elimination.core(1_000)).isEmpty();
    assertThat(Arrays.stream(elimination.parents())).allMatch(parents -> parents.length <= 1);
  }
}
