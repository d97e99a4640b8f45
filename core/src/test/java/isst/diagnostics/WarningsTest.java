package isst.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import isst.engine.Trial;
import isst.ensemble.Divergence;
import isst.model.CurieWeiss;
import isst.model.Harmonic;
import isst.results.RunResults;
import isst.settings.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

/** Each fault draws its own warning, with a cure. AccuracyTest holds that sound runs draw none. */
class WarningsTest {
  private static void assertWarns(Trial trial, String fault, String cure) {
    assertThat(trial.run().warnings())
        .anySatisfy(warning -> assertThat(warning).contains(fault, cure));
  }

  @Test
  void aWideRangeOnGaussLegendreNodesIsPoorlyCoveredAndOnGeometricOnesIsNot() {
    Trial trial =
        Trial.harmonic(10, 0, 400_000, 0.08, 12.5).ladder(Setting.Spacing.GAUSS_LEGENDRE, 10);
    trial.reportAt(1, 12.5);
    assertWarns(trial, "covers beta = 0.08", "tempering.ladder = geometric");

    trial.ladder(Setting.Spacing.GEOMETRIC, 10);
    trial.reportAt(0.08, 1, 12.5);
    RunResults results = trial.run();
    trial.assertExact(results, 0.1);
    assertThat(results.warnings()).isEmpty();
  }

  @Test
  void theRecurrenceStallsOnALargeSystem() {
    Trial trial = Trial.harmonic(100, 0, 20_000, 0.8, 12.5).ladder(Setting.Spacing.GEOMETRIC, 25);
    trial.set(Setting.LEARNING, Setting.Learning.RECURRENCE);
    assertWarns(trial, "weights have not settled", "tempering.learning = pooled");
  }

  @Test
  void uniformWeightsKeepALargeSystemHot() {
    Trial trial = Trial.harmonic(100, 0, 20_000, 0.8, 12.5).ladder(Setting.Spacing.GEOMETRIC, 25);
    trial.set(Setting.LEARNING, Setting.Learning.NONE);
    assertWarns(trial, "made 0 round trips", "run.steps");
    assertWarns(trial, "a handful of samples", "tempering.learning = pooled");
  }

  @Test
  void threeNodesAreTooSparse() {
    assertWarns(
        Trial.harmonic(100, 0, 20_000, 1, 4).ladder(Setting.Spacing.GEOMETRIC, 3),
        "too sparse",
        "tempering.nodes");
  }

  @Test
  void plainDynamicsLeavesAColdMagnetsWalkersInDisagreement() {
    Trial trial = new Trial(new CurieWeiss(100, 0), 20_000, 3);

    assertWarns(trial, "walkers disagree", "tempering.method = isst");
  }

  @Test
  void aSoftModeThatIsStillWarmingDrifts() {
    Trial trial =
        new Trial(
            new Harmonic(DoubleStream.generate(() -> 1e-3).limit(50).toArray(), 0), 10_000, 1);

    trial.set(Setting.WARM_UP, 0L).set(Setting.TIME_STEP, 0.1);
    assertWarns(trial, "drift", "run.warm-up");
  }

  /** Whatever two such walkers give, it rests on two draws of the total energy. */
  @Test
  void aRunThatIsBriefBesideItsThermostatIsNeverSilent() {
    List<String> warnings = new ArrayList<>();
    for (long seed = 1; seed <= 10; seed++) {
      Trial trial = Trial.harmonic(3, 0, 4000, 1);
      trial.set(Setting.SEED, seed).set(Setting.WALKERS, 2L).set(Setting.WARM_UP, 200_000L);
      trial.set(Setting.TIME_STEP, 0.1).set(Setting.FRICTION, 5e-4);
      warnings.add(String.join(" ", trial.run().warnings()));
    }
    assertThat(warnings)
        .allMatch(all -> all.contains("too short for its error bars"))
        .anyMatch(all -> all.contains("only once in 20000 steps"));
  }

  @Test
  void aHistogramIsTooNarrow() {
    Trial trial = Trial.magnet(10, 20_000);
    trial.axis("half", "m", 0, 1, 10);
    assertWarns(trial, "outside the histogram 'half'", "Widen");
  }

  @Test
  void aBoundedForceHidesATimeStepThatIsTooLong() {
    Trial trial = Trial.magnet(10, 20_000);
    trial.set(Setting.TIME_STEP, 2.5);
    assertWarns(trial, "typical vibration", "dynamics.time-step");
    trial.set(Setting.FRICTION, 0.05);
    assertWarns(trial, "kinetic temperature", "dynamics.time-step");
  }

  @Test
  void anUnstableTimeStepEndsTheRun() {
    Trial trial = Trial.harmonic(2, 0, 10_000, 1, 2).ladder(Setting.Spacing.LINEAR, 3);
    trial.set(Setting.TIME_STEP, 3.0);
    assertThatThrownBy(trial::run)
        .isInstanceOf(Divergence.class)
        .hasMessageMatching(
            "The energy of walker \\d+ stopped being finite at step \\d+ of annealing.*dynamics.time-step from 3.*");
  }
}
