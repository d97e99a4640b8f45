package isst.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.estimate.Posterior.Draw;
import isst.estimate.SortedDraws;
import isst.results.Findings.ObservableSummary;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DrawAveragesTest {
  private static final int DRAWS = 3_200;

  private final Random random = new Random(1);

  private static DrawAverages averages(int walkers) {
    int steps = DRAWS / walkers;
    return new DrawAverages(
        IntStream.range(0, DRAWS)
            .mapToObj(i -> new Draw(i / steps, 1 + i % steps, new double[0]))
            .toList(),
        walkers,
        steps);
  }

  private static ObservableSummary summary(DrawAverages averages, double[] values) {
    return averages.of("x", values, new SortedDraws(values));
  }

  private double[] repeatedNormals(int repeats) {
    double[] distinct =
        DoubleStream.generate(random::nextGaussian).limit(DRAWS / repeats).toArray();
    return IntStream.range(0, DRAWS).mapToDouble(i -> distinct[i / repeats]).toArray();
  }

  /** Each value comes ten times, so the mean's variance is that of 320 independent values. */
  @ParameterizedTest
  @ValueSource(ints = {1, 4, 32, 320})
  void theErrorAllowsForRepeats(int walkers) {
    DrawAverages averages = averages(walkers);
    int trials = 400;
    double variance =
        DoubleStream.generate(() -> summary(averages, repeatedNormals(10)).mean().error())
            .limit(trials)
            .map(error -> error * error)
            .average()
            .orElseThrow();
    // Each trial's variance has at least 15 degrees of freedom.
    assertThat(variance * 320).isCloseTo(1, within(4 * Math.sqrt(2.0 / 15 / trials)));
  }

  @Test
  void rHatIsTheRatioOfTheWholeSpreadToThatWithinWalkers() {
    double[] values = repeatedNormals(1);
    assertThat(summary(averages(32), values).rHat()).isCloseTo(1, within(0.01));
    Arrays.setAll(values, i -> values[i] + (i < DRAWS / 2 ? 1 : -1));
    // The error is about 0.015.
    assertThat(summary(averages(32), values).rHat()).isCloseTo(Math.sqrt(2), within(0.06));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-290, 1e290})
  void neitherScaleNorOffsetLosesTheSpread(double scale) {
    double[] values = IntStream.range(0, DRAWS).mapToDouble(i -> scale * (1e9 + i % 2)).toArray();
    assertThat(summary(averages(32), values).standardDeviation() / scale)
        .isCloseTo(0.5, within(1e-3));
  }

  /** A pointwise log-likelihood has the tail of a squared normal, and there may be very many. */
  @Test
  void lightTailsAreNotTakenForHeavyEvenInFewDraws() {
    for (int trial = 0; trial < 5_000; trial++) {
      double[] values =
          DoubleStream.generate(random::nextGaussian).limit(250).map(z -> z * z).toArray();
      assertThat(new SortedDraws(values).heavyTail()).isEmpty();
    }
  }
}
