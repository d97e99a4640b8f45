package isst.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.model.Randomness;
import isst.search.Quench;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The pieces of a fit, against Commons Math and against densities whose form is known. */
class FittingTest {
  private static Randomness stream(long seed) {
    Random random = new Random(seed);
    return () -> (random.nextInt(1 << 30) + 0.5) / (1 << 30);
  }

  private static double[] normals(int count, Randomness random) {
    return DoubleStream.generate(random::normal).limit(count).toArray();
  }

  /**
   * Neal's funnel, with the neck's centre line at x = 5 + v: v ~ N(0, 2²) and x ~ N(5 + v, e^v).
   */
  private static Draw inFunnel(double v, double[] offsets) {
    double[] position = {0, 0, v, 0};
    double[] gradient = {0, 0, v / 4, 0};
    double energy = v * v / 8 + Math.log(2) + 2 * Math.log(2 * Math.PI);
    for (int k : new int[] {0, 1, 3}) {
      position[k] = 5 + v + offsets[k] * Math.exp(v / 2);
      energy += offsets[k] * offsets[k] / 2 + v / 2;
      gradient[k] = offsets[k] * Math.exp(-v / 2);
      gradient[2] += 0.5 - offsets[k] * offsets[k] / 2 - gradient[k];
    }
    return new Draw(energy, 0, -energy, position, gradient, new double[4]);
  }

  private static FittedDensity fitToFunnel() {
    Randomness random = stream(1);
    List<Draw> draws =
        Stream.generate(() -> inFunnel(2 * random.normal(), normals(4, random)))
            .limit(3_000)
            .toList();
    return FittedDensity.of(1, draws, Optional.empty(), List.of(), Folding.NONE);
  }

  @Property(tries = 50, seed = "1")
  void principalAxesAreTheSingularValues(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 12) int d) {
    Randomness random = stream(seed);
    double[][] matrix = Stream.generate(() -> normals(d, random)).limit(d).toArray(double[][]::new);
    PrincipalAxes axes = PrincipalAxes.of(matrix);
    double[] expected =
        new SingularValueDecomposition(MatrixUtils.createRealMatrix(matrix)).getSingularValues();
    Arrays.sort(expected);
    assertThat(Arrays.stream(axes.lengths()).sorted().toArray())
        .containsExactly(expected, within(1e-9));
    for (int i = 0; i < d; i++) {
      double[] image = Matrices.transposedTimes(matrix, axes.directions()[i]);
      assertThat(Math.sqrt(Matrices.dot(image, image))).isCloseTo(axes.lengths()[i], within(1e-6));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4, 30})
  void aTHasItsDensityAndItsDraws(int freedom) {
    StudentT t = StudentT.of(freedom, new double[] {3}, new double[][] {{2}});
    TDistribution law = new TDistribution(freedom);
    assertThat(t.logDensity(new double[] {8}))
        .isCloseTo(law.logDensity(2.5) - Math.log(2), within(1e-12));
    Randomness random = stream(freedom);
    double[] draws =
        Stream.generate(() -> draw(t::draw, 1, random))
            .limit(5_000)
            .mapToDouble(x -> (x[0] - 3) / 2)
            .toArray();
    assertThat(new KolmogorovSmirnovTest().kolmogorovSmirnovStatistic(law, draws))
        .isLessThan(2.2 / Math.sqrt(draws.length));
  }

  @Test
  void aFittedFunnelReachesFarBeyondItsDraws() {
    FittedDensity fit = fitToFunnel();
    assertThat(fit.overlap()).isGreaterThan(0.85);
    // Six deviations down, where the neck is a twelfth as wide as at the deepest draws.
    Draw deep = inFunnel(-12, new double[] {1, -1, 0, 0.5});
    assertThat(fit.fit().major().logDensity(deep.position())).isGreaterThan(deep.logTarget(1));
  }

  /**
   * By Marchenko and Pastur, positions alone give widths in the ratio (1 + √0.1)/(1 − √0.1) = 1.9.
   */
  @Test
  void gradientsGiveAGaussiansShapeFromFewDraws() {
    int d = 40;
    Randomness random = stream(1);
    List<Draw> draws =
        Stream.generate(() -> normals(d, random))
            .limit(400)
            .map(
                x ->
                    new Draw(
                        Matrices.dot(x, x) / 2, 0, -Matrices.dot(x, x) / 2, x, x, new double[d]))
            .toList();
    StudentMixture fit =
        FittedDensity.of(1, draws, Optional.empty(), List.of(), Folding.NONE).fit().major();
    DoubleSummaryStatistics widths =
        Arrays.stream(PrincipalAxes.of(fit.components().get(0).base().factor()).lengths())
            .summaryStatistics();
    assertThat(widths.getMax() / widths.getMin()).isLessThan(1.2);
  }

  /** The mean of p/q over draws from q is 1 only if q's draws and its density agree. */
  @Test
  void aFunnelIsNormalised() {
    StudentMixture q = fitToFunnel().fit().major();
    assertThat(q.components()).anyMatch(Funnel.class::isInstance);
    Randomness random = stream(2);
    DescriptiveStatistics ratios = new DescriptiveStatistics();
    for (int n = 0; n < 20_000; n++) {
      double[] x = draw(q::draw, 4, random);
      double[] offsets =
          Arrays.stream(x).map(each -> (each - 5 - x[2]) * Math.exp(-x[2] / 2)).toArray();
      ratios.addValue(Math.exp(inFunnel(x[2], offsets).logTarget(1) - q.logDensity(x)));
    }
    assertThat(ratios.getMean())
        .isCloseTo(1, within(4 * ratios.getStandardDeviation() / Math.sqrt(ratios.getN())));
  }

  private static double[] draw(
      BiConsumer<double[], Randomness> source, int dimension, Randomness random) {
    double[] x = normals(dimension, random);
    source.accept(x, random);
    return x;
  }

  /** V = ½ (10⁴ (x − y)² + (x + y − 6)²), whose integral is 2π / 200. */
  @Test
  void aQuenchFindsAGaussiansPlaceAndMass() {
    Quench.Surface surface =
        positions ->
            positions.stream()
                .map(
                    x -> {
                      double across = x[0] - x[1];
                      double along = x[0] + x[1] - 6;
                      double energy = (1e4 * across * across + along * along) / 2;
                      double[] gradient = {1e4 * across + along, -1e4 * across + along};
                      return new Quench.Probe(
                          new Draw(energy, 0, 0, x, gradient, new double[2]),
                          new double[] {energy});
                    })
                .toList();
    Quench quench = new Quench(new double[] {-40, 7}, 1, Matrices.identity(2), stream(1));
    Well well =
        Well.of(Quench.wells(new TreeMap<>(Map.of(0L, quench)), surface).points().get(0), 2);
    assertThat(well.shape().centre()).containsExactly(new double[] {3, 3}, within(1e-3));
    assertThat(well.logMass()).isCloseTo(Math.log(Math.PI / 100), within(1e-3));
  }
}
