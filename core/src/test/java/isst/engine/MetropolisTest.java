package isst.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import isst.diagnostics.Code;
import isst.diagnostics.Diagnostic;
import isst.ensemble.Divergence;
import isst.estimate.Estimates;
import isst.fitting.Scales;
import isst.model.Harmonic;
import isst.model.Model;
import isst.model.expression.Coordinate;
import isst.model.expression.ExpressionModel;
import isst.model.expression.Formula;
import isst.results.RunResults;
import isst.search.Mode;
import isst.settings.Setting;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Whole Metropolis runs, with nothing set by hand, against exact solutions and closed forms. */
class MetropolisTest {
  private static Trial metropolis(Trial trial) {
    return trial.set(Setting.INTEGRATOR, Setting.Scheme.METROPOLIS);
  }

  private static RunResults sound(Trial trial) {
    RunResults results = trial.run();
    assertThat(results.warnings()).isEmpty();
    return results;
  }

  private static Trial formula(String energy, String untempered, Coordinate x, double... betas) {
    Model model =
        ExpressionModel.builder(new Formula("energy", energy))
            .untempered(new Formula("untempered", untempered))
            .coordinate(x)
            .build();
    return new Trial(model, 4_000, betas).reportAt(betas);
  }

  @Test
  void stiffnessesThatSpanTwelveDecadesNeedNoMasses() {
    Trial trial =
        metropolis(
            new Trial(new Harmonic(new double[] {1e-6, 1e-2, 1, 1e6}, 1e4), 4_000, 0.01, 100));
    trial.assertExact(sound(trial), 0.1);
  }

  @Test
  void aMagnetsAnglesWrap() {
    Trial trial = metropolis(Trial.magnet(4, 6_000));
    trial.assertExact(sound(trial), 0.015);
  }

  @Test
  void aModelThatIsTooLargeForDenseMatricesUsesItsAxes() {
    Trial trial = metropolis(Trial.harmonic(Scales.MAX_DENSE + 1, 0, 4_000, 1, 2)).reportAt(1, 2);
    trial.assertExact(sound(trial), 0.1);
  }

  @ParameterizedTest
  @EnumSource(
      value = Setting.Spacing.class,
      names = {"GAUSS_LEGENDRE", "LINEAR"})
  void aGivenLadderIsKept(Setting.Spacing spacing) {
    Trial trial =
        metropolis(Trial.harmonic(3, 0, 4_000, 1, 3)).ladder(spacing, 5).reportAt(1, 2, 3);
    RunResults results = sound(trial);
    trial.assertExact(results, 0.02);
    assertThat(Trial.column(results, "weights", "beta"))
        .containsExactly(trial.experiment().ladder().nodes());
  }

  @Test
  void oneBetaAndOneWalkerWillDo() {
    Trial trial =
        metropolis(Trial.harmonic(3, 0, 40_000, 2))
            .set(Setting.WALKERS, 1L)
            .set(Setting.WARM_UP, 20_000L);
    trial.assertExact(sound(trial), 0.02);
  }

  /**
   * The likelihood is one where x > 1 and undefined elsewhere, so Z is the normal tail, 0.158655.
   */
  @Test
  void whereTheLikelihoodIsZeroThePriorStillCounts() {
    Estimates estimates =
        sound(
                formula(
                    "0.5 * sqrt(x - 1) - sqrt(x - 1) / 2",
                    "x^2 / 2",
                    Coordinate.scalar("x", "x", 0),
                    0,
                    1))
            .estimates();
    int cold = estimates.index().reported(1);
    Trial.assertAgrees(estimates.logZ(cold), Math.log(0.158655), 0.001, "log Z");
    // The inverse Mills ratio at 1.
    Trial.assertAgrees(estimates.mean(cold, 1), 1.525135, 0.003, "the mean of x");
  }

  /** With V = cos x the mode lies across the ends of the range, and Z(β) is Bessel's I₀(β). */
  @Test
  void aModeMayLieAcrossTheEndsOfAPeriod() {
    Coordinate angle = Coordinate.scalar("x", "x", 20).periodic(-Math.PI, Math.PI);
    Estimates estimates = sound(formula("cos(x)", "0", angle, 0, 5)).estimates();
    Trial.assertAgrees(
        estimates.logZ(estimates.index().reported(1)), Math.log(27.239872), 0.002, "log Z");
  }

  /** Ten double wells, which make 1,024 modes. */
  private static Trial manyModes(double... betas) {
    return formula(
        "sum(i, 0, 9, 30 * (x[i]^2 - 1)^2)", "0", Coordinate.array("x", "x", 10, 1), betas);
  }

  @Test
  void aThousandMirrorImagesAreOneMode() {
    assertThat(manyModes(0.5, 1).run().findings().modes())
        .extracting(Mode::copies)
        .containsExactly(1024L);
  }

  /** A slight tilt leaves the 2¹⁴ modes about equally heavy, but no two are copies. */
  @Test
  @Tag("slow")
  void moreModesThanASearchHoldsAreNamed() {
    String energy = "sum(i, 0, 13, 30 * (x[i]^2 - 1)^2 + 0.01 * (i + 1) * x[i])";
    Trial trial = formula(energy, "0", Coordinate.array("x", "x", 14, 1), 0.5, 1);
    assertThat(trial.set(Setting.SEARCH, 10_000_000L).run().diagnostics())
        .extracting(Diagnostic::code)
        .contains(Code.MANY_WELLS);
  }

  @Test
  void oneModeOnTheSeamsOfManyAnglesIsNotMany() {
    Coordinate angles = Coordinate.array("x", "x", 4, 3).periodic(-Math.PI, Math.PI);
    sound(formula("sum(i, 0, 3, 30 * cos(x[i]))", "0", angles, 0.5, 1));
  }

  @Test
  void aRunThatMetItsStoppingRuleIsNotToldToRaiseItsSteps() {
    Trial trial =
        manyModes(0.25, 1).set(Setting.UNTIL_QUANTITY, "energy").set(Setting.UNTIL_ERROR, 1.0);
    assertThat(trial.run().warnings())
        .anySatisfy(warning -> assertThat(warning).contains("disagree", "smaller run.until.error"));
  }

  @Test
  void aModelThatIsNowhereFiniteEndsTheRun() {
    assertThatThrownBy(formula("log(-1 - x^2)", "x^2", Coordinate.scalar("x", "x", 0), 0, 1)::run)
        .isInstanceOf(Divergence.class)
        .hasMessageContaining("not finite anywhere");
  }

  @Test
  void baoabMayHaveItsNodesPlaced() {
    Trial trial = Trial.harmonic(20, 0, 40_000, 1, 4).set(Setting.LADDER, Setting.Spacing.AUTO);
    RunResults results = sound(trial);
    trial.assertExact(results, 0.05);
    // The range's thermodynamic length is √(d/2) log 4 = 4.4, in gaps of a half.
    assertThat(Trial.column(results, "weights", "beta"))
        .hasSizeBetween(9, 11)
        .startsWith(1)
        .endsWith(4);
  }

  @Test
  void whatMetropolisLearnsCannotBeGiven() {
    assertThatThrownBy(metropolis(Trial.named("st nguyen", 10))::experiment)
        .hasMessageContaining("tempering.method: this needs the integrator baoab");
    assertThatThrownBy(metropolis(Trial.named("isst recurrence", 10))::experiment)
        .hasMessageContaining("tempering.learning: this needs");
    assertThatThrownBy(
            metropolis(new Trial(StopInEveryPhaseTest.model("molecule"), 10, 1, 2))::experiment)
        .hasMessageContaining("a molecule needs baoab");
  }
}
