package isst.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.density.Ladder;
import isst.model.Observable;
import isst.simd.LaneArray;
import isst.simd.Lanes;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Feeds the estimators samples whose statistics are known, with no dynamics. */
class EstimatesTest {
  private static final int OBSERVATIONS = 2048;

  private interface Source {
    double value(int walker, int observation, double previous);
  }

  /** Returns the estimates of one column of unweighted samples. */
  private static Estimates of(int walkers, Source source) {
    Observation observation =
        new Observation(
            new double[] {0},
            false,
            1,
            List.of(),
            new Observation.EnergyWindow(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 256));
    SumIndex index =
        new SumIndex(
            walkers,
            List.of(new Observable("energy")),
            Ladder.single(0),
            observation,
            Set.of(SumIndex.Option.FIXED_MIXTURE));
    Sums sums = new Sums(index, OBSERVATIONS);
    Accumulator accumulator =
        new Accumulator(index, new double[1], Double.NEGATIVE_INFINITY, sums, sums);
    for (int first = 0; first < walkers; first += Lanes.COUNT) {
      int count = Math.min(Lanes.COUNT, walkers - first);
      accumulator.begin(first, 0, Collections.nCopies(count, new double[0]));
      LaneArray sample = new LaneArray(index.sampleRows());
      for (int i = 0; i < OBSERVATIONS; i++) {
        for (int lane = 0; lane < count; lane++) {
          int at = SumIndex.ENERGY * Lanes.COUNT + lane;
          sample.values[at] = source.value(first + lane, i, sample.values[at]);
        }
        accumulator.add(sample);
      }
      accumulator.end();
    }
    return new Estimates(index, new double[1], sums, OBSERVATIONS);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 8, 37, 200})
  void theErrorAllowsForAutocorrelationWithAnyNumberOfWalkers(int walkers) {
    // x' = 0.6 x + 0.8 ξ has unit variance, and one independent sample in every (1 + 0.6)/(1 −
    // 0.6).
    Random random = new Random(walkers);
    int repeats = 20;
    double meanSquare = 0;
    for (int i = 0; i < repeats; i++) {
      Estimates estimates = of(walkers, (walker, time, x) -> 0.6 * x + 0.8 * random.nextGaussian());
      int target = estimates.index().reported(0);
      meanSquare += Math.pow(estimates.mean(target, 0).error(), 2) / repeats;
      assertThat(new ConvergenceDiagnostics(estimates).splitRHat(target, 0)).isBetween(1.0, 1.02);
      assertThat(new ConvergenceDiagnostics(estimates).drifts(target, 0)).isFalse();
    }
    // Each estimate of the variance has at least 15 degrees of freedom.
    assertThat(meanSquare * walkers * OBSERVATIONS / 4)
        .isCloseTo(1, within(4 * Math.sqrt(2.0 / (15 * repeats))));
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 32, 320})
  void walkersInTwoBasinsDisagreeHoweverTheyAreGrouped(int walkers) {
    Random random = new Random(1);
    int[] basins = IntStream.range(0, walkers).map(w -> w < 2 ? w : random.nextInt(2)).toArray();
    Estimates estimates =
        of(walkers, (walker, time, x) -> 3 * basins[walker] + random.nextGaussian());
    assertThat(new ConvergenceDiagnostics(estimates).splitRHat(estimates.index().reported(0), 0))
        .isGreaterThan(1.2);
  }

  @Test
  void aDriftThatAllWalkersShareIsSeen() {
    Random random = new Random(1);
    Estimates estimates =
        of(32, (walker, time, x) -> 0.3 * time / OBSERVATIONS + random.nextGaussian());
    assertThat(new ConvergenceDiagnostics(estimates).drifts(estimates.index().reported(0), 0))
        .isTrue();
  }
}
