package isst.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.density.Ladder;
import isst.input.Binary;
import isst.model.Observable;
import isst.simd.LaneArray;
import isst.simd.Lanes;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.CauchyDistribution;
import org.apache.commons.math3.distribution.LogNormalDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.RealDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Feeds the quantiles and the draws independent, weighted samples, with no dynamics. The expected
 * values are those of Commons Math's distributions.
 */
class PosteriorTest {
  private static final int WALKERS = 32;
  private static final double[] LEVELS = {0.05, 0.5, 0.95};
  private static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);

  /**
   * Samples z from N(0, 2²) with V = 3z²/8, so that z is N(0, 1) at β = 1. Each further column is a
   * function of z.
   */
  private static Estimates of(
      int observations, int draws, double[] centre, DoubleUnaryOperator... columns) {
    SumIndex index =
        new SumIndex(
            WALKERS,
            Collections.nCopies(1 + columns.length, new Observable("a")),
            Ladder.single(1),
            new Observation(
                new double[] {0, 1},
                false,
                false,
                1,
                List.of(),
                Observation.EnergyWindow.EMPTY,
                Optional.of(new Observation.Summaries(1, draws, 1)),
                List.of(),
                Optional.empty(),
                Optional.empty()),
            Set.of(SumIndex.Option.FIXED_MIXTURE));
    Sums sums = new Sums(index, observations);
    Accumulator accumulator = new Accumulator(index, centre, Double.NEGATIVE_INFINITY, sums, sums);
    LaneArray sample = new LaneArray(index.sampleRows());
    List<Random> streams = new Random(1).longs(WALKERS).mapToObj(Random::new).toList();
    for (int first = 0; first < WALKERS; first += Lanes.COUNT) {
      accumulator.begin(first, 0, Collections.nCopies(Lanes.COUNT, new double[0]));
      for (int i = 0; i < observations; i++) {
        for (int lane = 0; lane < Lanes.COUNT; lane++) {
          double z = 2 * streams.get(first + lane).nextGaussian();
          sample.set(SumIndex.ENERGY, lane, 3 * z * z / 8);
          for (int c = 0; c < columns.length; c++) {
            sample.set(SumIndex.ENERGY + 1 + c, lane, columns[c].applyAsDouble(z));
          }
        }
        accumulator.add(sample);
      }
      accumulator.end();
    }
    return new Estimates(index, centre, sums, observations);
  }

  @Test
  void quantilesAreRightWhateverTheTailsScaleOrOffset() {
    // The centres are what a warm-up might give: a heavy tail pulls its mean far from the median.
    Estimates estimates =
        of(
            20_000,
            0,
            new double[] {0, 0.01, 1e6, 90, 120, 0, 0.3},
            z -> z,
            z -> 1e6 + 1e-3 * z,
            z -> Math.exp(3 * z),
            z ->
                100
                    + Math.tan(
                        Math.PI
                            * (NORMAL.cumulativeProbability(Math.max(-6, Math.min(6, z))) - 0.5)),
            z -> 1e-200 * z,
            z -> z > 0.5 ? 1 : 0);
    List<RealDistribution> exact =
        List.of(
            NORMAL,
            new NormalDistribution(null, 1e6, 1e-3),
            new LogNormalDistribution(null, 0, 3),
            new CauchyDistribution(null, 100, 1),
            new NormalDistribution(null, 0, 1e-200));
    Posterior posterior = new Posterior(estimates);
    int coldest = estimates.index().coldest();
    // The picks are half of the samples, and are fewer than Kish's count.
    for (int c = 0; c < exact.size(); c++) {
      assertLevels(posterior.quantiles(coldest, 1 + c, LEVELS), exact.get(c), 320_000 / 2);
    }
    assertThat(posterior.quantiles(coldest, 6, LEVELS)).containsExactly(0, 0, 1);
    assertLevels(
        posterior.quantiles(coldest - 1, 1, LEVELS), new NormalDistribution(null, 0, 2), 20_000);
  }

  /** Checks the probability below each quantile, to four binomial standard errors. */
  private static void assertLevels(double[] quantiles, RealDistribution exact, int samples) {
    for (int i = 0; i < LEVELS.length; i++) {
      assertShare(exact.cumulativeProbability(quantiles[i]), LEVELS[i], samples);
    }
  }

  private static void assertShare(double found, double expected, int samples) {
    assertThat(found)
        .isCloseTo(expected, within(4 * Math.sqrt(expected * (1 - expected) / samples)));
  }

  @Test
  void drawsAreDistinctAndWeighEachModeRightly() {
    Estimates estimates = of(2_000, 4_000, new double[3], z -> z, z -> z > 1 ? z + 100 : z);
    List<Posterior.Draw> draws = new Posterior(estimates).draws();
    assertThat(draws.stream().map(draw -> draw.values()[1]).distinct()).hasSize(4_000);
    assertThat(draws.stream().map(Posterior.Draw::walker).toList()).isSorted();
    double[] sorted = draws.stream().mapToDouble(draw -> draw.values()[1]).sorted().toArray();
    assertLevels(new double[] {sorted[200], sorted[2_000], sorted[3_800]}, NORMAL, 3_600);
    // The 64,000 samples are worth 42,000, which with 4,000 draws makes 3,600.
    assertShare(
        draws.stream().filter(draw -> draw.values()[2] > 50).count() / 4_000.0,
        NORMAL.cumulativeProbability(-1),
        3_600);
  }

  @Test
  void tooFewSamplesAreRepeatedInProportionToTheirWeights() {
    Map<Double, Long> copies =
        new Posterior(of(3, 10_000, new double[1]))
            .draws().stream()
                .collect(Collectors.groupingBy(draw -> draw.values()[0], Collectors.counting()));
    assertThat(copies.values().stream().mapToLong(n -> n).sum()).isEqualTo(10_000);
    double lowest = Collections.min(copies.keySet());
    // Systematic resampling is off by less than one copy, here for each of two samples.
    copies.forEach(
        (energy, n) ->
            assertThat((double) n)
                .isCloseTo(copies.get(lowest) * Math.exp(lowest - energy), within(2.0)));
  }

  @Test
  void aSketchHasTheSameBytesInAnyOrderAndStaysSmall() {
    Random random = new Random(1);
    List<double[]> values =
        Stream.generate(
                () ->
                    new double[] {
                      Math.tan(Math.PI * random.nextDouble()),
                      random.nextDouble(),
                      random.nextInt(90)
                    })
            .limit(20_000)
            .collect(Collectors.toList());
    QuantileSketch whole = new QuantileSketch(Marginals.WARMER_BINS, 0.7);
    values.forEach(value -> whole.add(value[0], value[1], (long) value[2]));
    Collections.shuffle(values, random);
    QuantileSketch merged = whole.emptyCopy();
    for (int from = 0; from < values.size(); from = 3 * from + 1) {
      QuantileSketch part = whole.emptyCopy();
      values
          .subList(from, Math.min(values.size(), 3 * from + 1))
          .forEach(value -> part.add(value[0], value[1], (long) value[2]));
      merged.addAll(QuantileSketch.read(ByteBuffer.wrap(Binary.bytesOf(part))));
    }
    assertThat(Binary.bytesOf(merged))
        .isEqualTo(Binary.bytesOf(whole))
        .hasSizeLessThan(Marginals.WARMER_BINS * QuantileSketch.BYTES_PER_BIN);
  }

  @Test
  void anUndefinedValueMakesTheQuantilesUndefined() {
    Estimates estimates = of(100, 0, new double[2], Math::log);
    assertThat(new Posterior(estimates).quantiles(estimates.index().coldest(), 1, 0.05)[0]).isNaN();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-300, 1e-170, 1e-100, 1e100, 1e170, 1e300})
  void aColumnsScaleChangesNothingElse(double factor) {
    Estimates estimates = of(200, 0, new double[] {0, 1, factor}, z -> z * z, z -> factor * z * z);
    int t = estimates.index().coldest();
    ConvergenceDiagnostics convergence = new ConvergenceDiagnostics(estimates);
    assertThat(
            new double[] {
              estimates.mean(t, 2).value() / estimates.mean(t, 1).value() / factor,
              estimates.mean(t, 2).error() / estimates.mean(t, 1).error() / factor,
              estimates.standardDeviation(t, 2) / estimates.standardDeviation(t, 1) / factor,
              estimates.effectiveSamples(t, 2) / estimates.effectiveSamples(t, 1),
              convergence.splitRHat(t, 2) / convergence.splitRHat(t, 1)
            })
        .containsExactly(new double[] {1, 1, 1, 1, 1}, within(1e-10));
    assertThat(convergence.drifts(t, 2)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-30, 1.7e-5, 0.1, 0.3, 0.77, 0.99993})
  void aConstantIsSteadyAndAProbabilityExactAboutAnyCentre(double centre) {
    Estimates estimates =
        of(
            700,
            0,
            new double[] {0, centre, centre, centre},
            z -> 0,
            z -> 1,
            z -> Math.sin(z) * Math.sin(z) + Math.cos(z) * Math.cos(z));
    ConvergenceDiagnostics convergence = new ConvergenceDiagnostics(estimates);
    for (int t = estimates.index().reported(0); t < estimates.index().targets(); t++) {
      assertThat(estimates.mean(t, 1)).isEqualTo(new Estimate(0, 0));
      assertThat(estimates.mean(t, 2)).isEqualTo(new Estimate(1, 0));
      for (int c = 1; c <= 3; c++) {
        assertThat(estimates.standardDeviation(t, c)).isZero();
        assertThat(convergence.splitRHat(t, c)).isOne();
        assertThat(convergence.drifts(t, c)).isFalse();
      }
    }
  }

  @Test
  void rHatIsFiniteWithNoVarianceWithinAWalker() {
    Estimates estimates = of(2, 0, new double[1]);
    assertThat(new ConvergenceDiagnostics(estimates).splitRHat(estimates.index().coldest(), 0))
        .isEqualTo(1000);
  }
}
