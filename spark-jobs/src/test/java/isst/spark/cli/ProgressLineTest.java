package isst.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import isst.spark.exec.Forecast;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

/** Each job has 90,000 steps of production, and makes 1,000 a second in rounds of 10 seconds. */
class ProgressLineTest {
  private static Forecast round(String phase, double done, double now, boolean until) {
    boolean warmingUp = !phase.equals("production");
    return new Forecast(
        phase, done, now, 90_000, 10, OptionalDouble.of(1000), "steps", warmingUp, until);
  }

  @Test
  void theWarmUpHasNoPercentageAndOnlyALowerBound() {
    assertThat(ProgressLine.of(round("refining", 0, 0, false), 5, 72, true))
        .isEqualTo("warm-up: refining, 0:01:12 so far, over 0:01:30 left, 1000 steps/s");
  }

  @Test
  void productionKeepsToItsForecastWithinARound() {
    assertThat(ProgressLine.of(round("production", 40_000, 10_000, false), 5, 72, true))
        .isEqualTo("production     50% [==========          ] 0:00:45 left, 1000 steps/s");
  }

  @Test
  void aSweepThatIsPartlyInItsWarmUpHasALowerBound() {
    assertThat(ProgressLine.of(round("refining", 45_000, 0, false), 5, 72, false))
        .isEqualTo("refining       50% over 0:00:45 left, 1000 steps/s");
  }

  @Test
  void aStoppingRuleMakesTheTimeAnUpperBoundOrUnknown() {
    assertThat(ProgressLine.of(round("production", 30_000, 10_000, true), 0, 72, false))
        .contains("up to 0:01:00 left");
    assertThat(ProgressLine.of(round("refining", 0, 0, true), 0, 72, false)).doesNotContain("left");
  }

  @Test
  void anOverdueRoundPromisesNothing() {
    assertThat(ProgressLine.of(round("production", 35_000, 10_000, false), 60, 72, false))
        .isEqualTo("production     50%");
  }
}
