package isst.holding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.diagnostics.Code;
import isst.engine.Trial;
import isst.estimate.Estimate;
import isst.experiment.Progress;
import isst.model.Model;
import isst.model.expression.Coordinate;
import isst.model.expression.ExpressionModel;
import isst.model.expression.Formula;
import isst.settings.Setting;
import isst.settings.Setting.Scheme;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The answers are by equipartition: at β = 1, each coordinate adds ½ to a well's floor. */
class StartCheckTest {

  /**
   * Returns a bowl with a hole in its middle, where walkers start. At β = 1, the hole has
   * exp(depth) / ratio^narrow times the weight of the bowl, whose width is {@code ratio} times its
   * own.
   *
   * @param narrow the number of coordinates in which the hole is narrow
   * @param others the number of further coordinates, which only spread the energy
   */
  private static Model hole(double depth, double ratio, int narrow, int others) {
    String r2 = "sum(i, 0, %s, x[i]^2)".formatted(narrow - 1);
    return model(
        "sum(i, 0, %s, y[i]^2) / 2 - logaddexp(-%s / %s, %s - %2$s / 2)"
            .formatted(others - 1, r2, 2 * ratio * ratio, depth),
        narrow,
        others);
  }

  private static Model model(String energy, int xs, int ys) {
    return ExpressionModel.builder(new Formula("energy", energy))
        .coordinate(Coordinate.array("x", "x", xs, 0))
        .coordinate(Coordinate.array("y", "y", ys, 0))
        .build();
  }

  private static Progress run(Model model, Scheme scheme, long steps, double... betas) {
    Trial trial =
        new Trial(model, steps, betas)
            .set(Setting.INTEGRATOR, scheme)
            .set(Setting.WALKERS, 8L)
            .set(Setting.WARM_UP, 10_000L)
            .reportAt(1);
    if (scheme == Scheme.BAOAB) {
      trial.set(Setting.TIME_STEP, 0.2).ladder(Setting.Spacing.AUTO, 16);
    }
    return trial.finish(2).progress();
  }

  private static Estimate energy(Progress progress) {
    return progress.estimates().mean(progress.estimates().index().coldest(), 0);
  }

  private static double held(Progress progress) {
    return progress.tuning().get(HeldEnergies.class).median();
  }

  /** The hole is only two standard deviations lower, so the run reaches its energies too. */
  @Tag("slow")
  @ParameterizedTest
  @EnumSource(Scheme.class)
  void aLostStartIsReportedAndItsCureFindsIt(Scheme scheme) {
    Model model = hole(26, 45, 6, 294);
    Progress lost = run(model, scheme, 5_000, 0.1, 1);
    assertThat(energy(lost).value()).isGreaterThan(145);
    assertThat(held(lost)).isCloseTo(150 - 26, within(4.0));
    assertThat(StartCheck.lostStart(lost))
        .hasValueSatisfying(found -> assertThat(found.code()).isEqualTo(Code.LOST_START));

    Trial.assertAgrees(energy(run(model, scheme, 5_000, 1)), 150 - 26, 1, "the start's energy");
  }

  /** The hole is 29 kT deep, but has under a fifth of the weight. */
  @ParameterizedTest
  @EnumSource(Scheme.class)
  void aDeepStartThatTheRunHasWeighedIsNotLost(Scheme scheme) {
    Progress progress =
        run(hole(29, 2, 44, 1), scheme, scheme == Scheme.BAOAB ? 100_000 : 2_000, 0.8, 1);
    double weight = 1 / (1 + Math.pow(2, 44) * Math.exp(-29));
    Trial.assertAgrees(energy(progress), 22.5 - 29 * weight, 1.5, "the energy");
    assertThat(energy(progress).value() - held(progress)).isGreaterThan(10);
    assertThat(StartCheck.lostStart(progress)).isEmpty();
  }

  /** Most walkers start in the well at x = 2, which is 40 above the well at x = −2. */
  @Test
  void theBestOfSeveralStartsIsTheOneThatCounts() {
    Model model =
        ExpressionModel.builder(new Formula("energy", "min(25 * (x + 2)^2, 25 * (x - 2)^2 + 40)"))
            .coordinate(Coordinate.scalar("x", "x").uniformStart(-1, 3.5))
            .build();
    Trial trial =
        new Trial(model, 10, 0.9, 1).set(Setting.TIME_STEP, 0.03).set(Setting.WARM_UP, 2_000L);
    HeldEnergies held = trial.finish(2).pass().tuning().get(HeldEnergies.class);

    assertThat(held.walkers()).isBetween(1, trial.experiment().walkers() / 2);
    // The median of ½χ² with one degree of freedom, from tables.
    assertThat(held.median()).isCloseTo(0.227, within(0.15));
  }

  @Test
  void softMotionsThatHadNoTimeToWarmUpAreNoBetterBasin() {
    Model model = model("sum(i, 0, 59, x[i]^2 + 1e-5 * y[i]^2) / 2", 60, 60);
    Progress progress = run(model, Scheme.METROPOLIS, 2_000, 0.8, 1);
    Trial.assertAgrees(energy(progress), 60, 0.5, "the energy");
    assertThat(held(progress)).isLessThan(45);
    assertThat(StartCheck.lostStart(progress)).isEmpty();
  }

  @Test
  void walkersAreHeldOnlyIfHeatCouldTakeThemFromAGivenStart() {
    Model given = hole(29, 2, 44, 1);
    Model unstarted =
        ExpressionModel.builder(new Formula("energy", "x^2"))
            .coordinate(Coordinate.scalar("x", "x"))
            .build();
    assertThat(Holding.isNeeded(new Trial(given, 10, 1, 2).experiment())).isTrue();
    assertThat(Holding.isNeeded(new Trial(given, 10, 2).experiment())).isFalse();
    assertThat(Holding.isNeeded(new Trial(unstarted, 10, 1, 2).experiment())).isFalse();
    assertThat(Holding.isNeeded(Trial.magnet(10, 10).experiment())).isFalse();
  }
}
