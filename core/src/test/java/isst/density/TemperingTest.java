package isst.density;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.sampler.langevin.tempering.Recurrence;
import isst.simd.Lanes;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TemperingTest {
  private static double[] harmonicWeights(Ladder ladder, double dimensions, double offset) {
    return ladder.normalise(
        Arrays.stream(ladder.nodes())
            .map(beta -> dimensions / 2 * Math.log(beta) + beta * offset)
            .toArray());
  }

  @Test
  void gaussLegendreIntegratesPolynomialsAndTheOtherLaddersIncludeTheEnds() {
    Ladder gauss = Ladder.gaussLegendre(1, 3, 5);
    double integral =
        IntStream.range(0, 5)
            .mapToDouble(i -> gauss.quadrature()[i] * Math.pow(gauss.nodes()[i], 9))
            .sum();
    assertThat(integral).isCloseTo((Math.pow(3, 10) - 1) / 10, within(1e-9));
    assertThat(Ladder.linear(1, 3, 5).nodes()).containsExactly(1, 1.5, 2, 2.5, 3);
    assertThat(Ladder.geometric(1, 8, 4).nodes())
        .containsExactly(new double[] {1, 2, 4, 8}, within(1e-14));
    assertThat(Ladder.geometricFromZero(0.01, 1, 4).nodes())
        .containsExactly(new double[] {0, 0.01, 0.1, 1}, within(1e-15));
  }

  @Property(seed = "1", tries = 100)
  void theTableIsTheSumAndItsForceIsItsOwnSlope(
      @ForAll @IntRange(min = 2, max = 40) int nodes,
      @ForAll @DoubleRange(min = 1.1, max = 100) double cold,
      @ForAll @IntRange(min = 1, max = 200) int dimensions,
      @ForAll long seed) {
    Ladder ladder = Ladder.gaussLegendre(1, cold, nodes);
    double[] logWeights = harmonicWeights(ladder, dimensions, 0);
    MixtureTable table = new MixtureTable(Mixture.of(ladder, logWeights));
    for (double energy : new Random(seed).doubles(20, -1, dimensions).toArray()) {
      double sum = 0;
      double moment = 0;
      for (int i = 0; i < nodes; i++) {
        double term =
            ladder.quadrature()[i]
                * Math.exp(logWeights[i] - ladder.nodes()[i] * energy - table.logDensity(energy));
        sum += term;
        moment += term * ladder.nodes()[i];
      }
      assertThat(sum).isCloseTo(1, within(2e-9));
      assertThat(table.meanBeta(energy)).isCloseTo(moment / sum, within(1e-7 * cold));
    }
  }

  @Test
  void theTableDoesNotRememberWhatItWasAsked() {
    Ladder ladder = Ladder.geometric(0.1, 10, 9);
    Mixture mixture = Mixture.of(ladder, harmonicWeights(ladder, 30, 0));
    MixtureTable used = new MixtureTable(mixture);
    new Random(1).doubles(100_000, -1e4, 1e4).forEach(used::meanBeta);
    new Random(2)
        .doubles(50, 0, 200)
        .forEach(
            energy ->
                assertThat(used.meanBeta(energy))
                    .isEqualTo(new MixtureTable(mixture).meanBeta(energy)));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.1, 1})
  void theRecurrenceIsThePublishedOne(double rate) {
    Ladder ladder = Ladder.gaussLegendre(0.5, 4, 6);
    double[] energy = Lanes.rows(1);
    Recurrence recurrence = new Recurrence(energy, ladder, ladder.normalise(new double[6]), rate);
    recurrence.reset();
    double[] weights = DoubleStream.generate(() -> 1 / 3.5).limit(6).toArray();
    double[] z = new double[6];
    Random random = new Random(1);
    for (int n = 1; n <= 200; n++) {
      Arrays.fill(energy, 3 * random.nextDouble() - 1);
      recurrence.weigh(n);
      double[] factors =
          Arrays.stream(ladder.nodes()).map(beta -> Math.exp(-beta * energy[0])).toArray();
      double mixture = 0;
      double moment = 0;
      for (int i = 0; i < 6; i++) {
        mixture += ladder.quadrature()[i] * weights[i] * factors[i];
        moment += ladder.quadrature()[i] * weights[i] * factors[i] * ladder.nodes()[i];
      }
      assertThat(recurrence.beta[1]).isCloseTo(moment / mixture, within(1e-11));
      recurrence.advance(n);
      double norm = 0;
      for (int i = 0; i < 6; i++) {
        z[i] = (1 - 1.0 / n) * z[i] + factors[i] / mixture / n;
        weights[i] = (1 - rate) * weights[i] + rate / z[i];
        norm += ladder.quadrature()[i] * weights[i];
      }
      for (int i = 0; i < 6; i++) {
        weights[i] /= norm;
      }
    }
    assertThat(recurrence.ownWeights(1).orElseThrow().logWeights())
        .containsExactly(Arrays.stream(weights).map(Math::log).toArray(), within(1e-11));
  }

  @Test
  void annealingsFitIsExactForAGaussianEvenFromBetaZero() {
    // With a unit normal prior in 20 dimensions and V = 25 |x|², Z = (1 + 50 β)^−10.
    Ladder ladder = Ladder.linear(0, 1, 2);
    double[] means = {500, 500 / 51.0};
    double[] variances = {25_000, 25_000 / (51.0 * 51)};
    double[] logWeights = PooledLearning.integrate(ladder, means, variances);
    assertThat(logWeights[1] - logWeights[0]).isCloseTo(10 * Math.log(51), within(1e-10));

    Ladder wide = Ladder.gaussLegendre(0.1, 10, 4);
    double[] harmonic = Arrays.stream(wide.nodes()).map(beta -> 50 / beta - 1000).toArray();
    assertThat(PooledLearning.integrate(wide, harmonic, new double[4]))
        .containsExactly(harmonicWeights(wide, 100, -1000), within(1e-9));
  }
}
