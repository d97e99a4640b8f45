package isst.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.diagnostics.Code;
import isst.diagnostics.Diagnostic;
import isst.model.Model;
import isst.model.expression.Coordinate;
import isst.model.expression.ExpressionModel;
import isst.model.expression.Formula;
import isst.results.RunResults;
import isst.settings.Setting;
import java.util.List;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.junit.jupiter.api.Test;

/** Windows that could make a run wrong in silence. It must be right, or warn. */
class WindowFaultsTest {
  private static List<Code> codes(Trial trial) {
    return trial.run().diagnostics().stream().map(Diagnostic::code).toList();
  }

  /** Walkers start in the right well, which holds 5% of the probability at β = 5. */
  private static Trial unequalWells() {
    Model model =
        ExpressionModel.builder(new Formula("energy", "6 * (x^2 - 1)^2 + 0.3 * x"))
            .coordinate(Coordinate.scalar("x", "x", 1))
            .build();
    return new Trial(model, 20_000, 4, 5).along("x", 10, 0.5, 1.3);
  }

  private static Model circle() {
    return ExpressionModel.builder(new Formula("energy", "8 * cos(2 * x) + 0.7 * sin(x)"))
        .coordinate(Coordinate.scalar("x", "x", 1.5).periodic(-Math.PI, Math.PI))
        .observable("degrees", new Formula("degrees", "x * 180 / pi"))
        .build();
  }

  @Test
  void scoutsFindABasinOutsideTheRange() {
    assertThat(unequalWells().set(Setting.TIME_STEP, 0.02).run().warnings())
        .anySatisfy(warning -> assertThat(warning).contains("stuck", "Widen the range"));
  }

  private static void assertAgrees(
      RunResults results, String table, String column, String errors, int row, double exact) {
    double error = Trial.column(results, table, errors)[row];
    assertThat(error).isLessThan(0.01);
    assertThat(Trial.column(results, table, column)[row]).isCloseTo(exact, within(4 * error));
    assertThat(results.warnings()).isEmpty();
  }

  /** Returns the mean of a function of x in [-2, 2], under an energy in kT. */
  private static double meanOf(UnivariateFunction quantity, UnivariateFunction energy) {
    UnivariateFunction density = x -> Math.exp(-energy.value(x));
    GaussIntegrator rule = new GaussIntegratorFactory().legendre(200, -2, 2);
    return rule.integrate(x -> quantity.value(x) * density.value(x)) / rule.integrate(density);
  }

  /** By quadrature. */
  @Test
  void metropolisWalkersJumpToABasinOutsideTheRange() {
    double exact = meanOf(x -> x, x -> 5 * (6 * Math.pow(x * x - 1, 2) + 0.3 * x));
    assertAgrees(unequalWells().reportAt(5).run(), "averages", "mean", "error", 1, exact);
  }

  /**
   * Half the likelihood is a spike that no window tells from the rest. Z is 1 over the prior's
   * volume.
   */
  @Test
  void windowsDoNotHideANarrowMode() {
    String mode = "log(0.5) + sum(i, 0, 3, normal_lpdf(a[i], %s, %s))";
    Model model =
        ExpressionModel.ofLikelihood(
                new Formula(
                    "log-likelihood",
                    "logaddexp(%s, %s)"
                        .formatted(mode.formatted(-1, 0.7), mode.formatted(0, 0.01))))
            .coordinate(Coordinate.array("a", "a", 4).prior(new Formula("prior", "uniform(-5, 5)")))
            .build();
    RunResults results = new Trial(model, 10_000, 0, 1).along("a_0", 20, -5, 5).reportAt(1).run();
    assertAgrees(results, "thermodynamics", "log_z", "log_z_error", 0, -4 * Math.log(10));
  }

  /** The exact node's tails reach the barrier, where the windows have been given up. */
  @Test
  void aJumpIsNoVisitToAWindow() {
    Model model =
        ExpressionModel.builder(new Formula("energy", "40 * (x^2 - 1)^2"))
            .coordinate(Coordinate.scalar("x", "x", 1))
            .build();
    Trial trial = new Trial(model, 5_000, 1).along("x", 20, -1.2, 1.2).set(Setting.CEILING, 10.0);
    assertThat(codes(trial)).contains(Code.WINDOWS_GIVEN_UP);
  }

  /** By equipartition. A wall as steep as that of other observables gives 9.5 at β = 1, for 8. */
  @Test
  void theWallAlongTheEnergyLeavesTheHotEndRight() {
    Trial trial = Trial.harmonic(16, 0, 100_000, 1, 3).along("energy", 20).reportAt(1, 3);
    RunResults results = trial.run();
    trial.assertExact(results, 0.05);
    assertThat(results.warnings()).isEmpty();
  }

  @Test
  void aWallThatIsStillTooSteepIsNamed() {
    Trial trial = Trial.harmonic(16, 0, 30_000, 1, 3).along("energy", 70, 1.5, 13);
    assertThat(codes(trial)).contains(Code.NARROW_WINDOWS);
  }

  /** No energy is below the double well's own at x, so a sixth of the windows are impossible. */
  private static Trial alongEnergyAndPosition() {
    Model model =
        ExpressionModel.builder(
                new Formula("energy", "12 * (x^2 - 1)^2 + 0.5 * x + sum(i, 0, 5, y[i]^2) / 2"))
            .coordinate(Coordinate.scalar("x", "x", 1))
            .coordinate(Coordinate.array("y", "y", 6))
            .build();
    return new Trial(model, 10_000, 1).along("energy", 20, 0, 25).along("x", 20, -1.3, 1.3);
  }

  /** By quadrature over x, and equipartition in y. */
  @Test
  void impossibleWindowsLeaveMetropolisRight() {
    UnivariateFunction well = x -> 12 * Math.pow(x * x - 1, 2) + 0.5 * x;
    double exact = 3 + meanOf(well, well);
    RunResults results = alongEnergyAndPosition().run();
    double error = Trial.column(results, "averages", "error")[0];
    assertThat(error).isLessThan(0.05);
    assertThat(Trial.column(results, "averages", "mean")[0]).isCloseTo(exact, within(4 * error));
  }

  @Test
  void baoabAtTheEdgeOfImpossibleWindowsIsSentToMetropolis() {
    assertThat(alongEnergyAndPosition().set(Setting.TIME_STEP, 0.02).run().warnings())
        .anySatisfy(warning -> assertThat(warning).contains("narrow-windows", "= metropolis"));
  }

  @Test
  void anAngleThatJumpsIsNamed() {
    Trial trial = new Trial(circle(), 30_000, 2).along("degrees", 20, -180, 180);
    assertThat(codes(trial.set(Setting.TIME_STEP, 0.04))).contains(Code.NARROW_WINDOWS);
  }

  @Test
  void aRangeMayCrossTheSeamOfACircle() {
    RunResults results = new Trial(circle(), 30_000, 2).along("x", 20, 1, 5.3).run();
    assertThat(results.warnings()).isEmpty();
    double[] densities = Trial.column(results, "histogram-along", "density");
    double[] centres = Trial.column(results, "histogram-along", "x");
    assertThat(centres[new ArrayRealVector(densities).getMaxIndex()])
        .isCloseTo(1.5 * Math.PI, within(centres[1] - centres[0]));
  }
}
