package isst.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import isst.ensemble.Divergence;
import isst.ensemble.Trial;
import isst.estimate.Histogram;
import isst.model.CurieWeiss;
import isst.model.Harmonic;
import isst.tempering.Ladder;
import isst.tempering.Scheme;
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
    Trial trial = Trial.harmonic(10, 0, Ladder.gaussLegendre(0.08, 12.5, 10), 400_000);
    trial.betas = new double[] {1, 12.5};
    assertWarns(trial, "covers beta = 0.08", "tempering.ladder = geometric");

    trial.ladder = Ladder.geometric(0.08, 12.5, 10);
    trial.betas = new double[] {0.08, 1, 12.5};
    Findings findings = trial.run();
    trial.assertExact(findings);
    assertThat(findings.warnings()).isEmpty();
  }

  @Test
  void theRecurrenceStallsOnALargeSystem() {
    Trial trial = Trial.harmonic(100, 0, Ladder.geometric(0.8, 12.5, 25), 20_000);
    trial.learning = Scheme.Learning.RECURRENCE;
    assertWarns(trial, "weights have not settled", "tempering.learning = pooled");
  }

  @Test
  void uniformWeightsKeepALargeSystemHot() {
    Trial trial = Trial.harmonic(100, 0, Ladder.geometric(0.8, 12.5, 25), 20_000);
    trial.learning = Scheme.Learning.NONE;
    assertWarns(trial, "no round trips", "run.steps");
    assertWarns(trial, "a handful of samples", "tempering.learning = pooled");
  }

  @Test
  void threeNodesAreTooSparse() {
    assertWarns(
        Trial.harmonic(100, 0, Ladder.geometric(1, 4, 3), 20_000), "too sparse", "tempering.nodes");
  }

  @Test
  void plainDynamicsLeavesAColdMagnetsWalkersInDisagreement() {
    Trial trial = new Trial(new CurieWeiss(100, 0), Ladder.single(3), 20_000);
    trial.method = Scheme.Method.NONE;
    trial.learning = Scheme.Learning.NONE;
    assertWarns(trial, "walkers disagree", "tempering.method = isst");
  }

  @Test
  void aSoftModeThatIsStillWarmingDrifts() {
    Trial trial =
        new Trial(
            new Harmonic(DoubleStream.generate(() -> 1e-3).limit(50).toArray(), 0),
            Ladder.single(1),
            10_000);
    trial.method = Scheme.Method.NONE;
    trial.learning = Scheme.Learning.NONE;
    trial.warmUp = 0;
    assertWarns(trial, "drift", "run.warm-up");
  }

  @Test
  void aHistogramIsTooNarrow() {
    Trial trial = Trial.magnet(10, 20_000);
    trial.histograms = List.of(new Histogram("half", List.of(new Histogram.Axis(1, 0, 1, 10))));
    assertWarns(trial, "outside the histogram 'half'", "Widen");
  }

  @Test
  void aBoundedForceHidesATimeStepThatIsTooLong() {
    Trial trial = Trial.magnet(10, 20_000);
    trial.timeStep = 2.5;
    assertWarns(trial, "typical vibration", "dynamics.time-step");
    trial.friction = 0.05;
    assertWarns(trial, "kinetic temperature", "dynamics.time-step");
  }

  @Test
  void anUnstableTimeStepEndsTheRun() {
    Trial trial = Trial.harmonic(2, 0, Ladder.linear(1, 2, 3), 10_000);
    trial.timeStep = 3;
    assertThatThrownBy(trial::run)
        .isInstanceOf(Divergence.class)
        .hasMessageMatching(
            "The energy of walker \\d+ stopped being finite at step \\d+ of annealing.*dynamics.time-step from 3.*");
  }
}
