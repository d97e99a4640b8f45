package isst.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.diagnostics.Code;
import isst.engine.RunState;
import isst.engine.Trial;
import isst.estimate.Estimates;
import isst.fitting.StudentT;
import isst.fitting.Well;
import isst.model.Model;
import isst.model.expression.Coordinate;
import isst.model.expression.ExpressionModel;
import isst.model.expression.Formula;
import isst.settings.Setting;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SearchTest {
  /** Walkers start in the well at 0. The one at 9 is deeper by 1, behind a barrier of 100. */
  private static final String TWO_WELLS = "min(5 * x^2, 5 * (x - 9)^2 - 1)";

  private static Model formula(String energy, Coordinate x) {
    return ExpressionModel.builder(new Formula("energy", energy)).coordinate(x).build();
  }

  @ParameterizedTest
  @ValueSource(doubles = {30, 29, 15})
  void aMissedWellIsNamedWhicheverBetaIsReported(double beta) {
    Model model = formula(TWO_WELLS, Coordinate.scalar("x", "x", 0));
    Trial trial = new Trial(model, 5_000, 10, 30).reportAt(beta).set(Setting.TIME_STEP, 0.1);
    assertThat(trial.run().diagnostics())
        .filteredOn(found -> found.code() == Code.MISSED_WELL)
        .singleElement()
        .satisfies(found -> assertThat(found.figures()).containsEntry("beta", beta));
  }

  @ParameterizedTest
  @ValueSource(doubles = {29, 12})
  void theOnlyWellIsNotMissedAtAnotherBeta(double beta) {
    Model model = formula("sum(i, 0, 39, 5 * x[i]^2)", Coordinate.array("x", "x", 40, 0));
    Trial trial = new Trial(model, 20_000, 10, 30).reportAt(beta).set(Setting.TIME_STEP, 0.1);
    assertThat(trial.run().warnings()).isEmpty();
  }

  /** For V = 3 + x², the mass is √(π/β) exp(−3β), and the mean energy 3 + 1/(2β). */
  @Test
  void aQuadraticWellMovesToAnotherBetaExactly() {
    StudentT shape = StudentT.of(4, new double[1], new double[][] {{1}});
    Well moved =
        Well.of(2, Math.log(Math.PI / 2) / 2 - 6, new double[] {3.25}, new double[] {3}, shape)
            .at(5);
    assertThat(moved.logMass()).isCloseTo(Math.log(Math.PI / 5) / 2 - 15, within(1e-12));
    assertThat(moved.means()[0]).isCloseTo(3.1, within(1e-12));
  }

  /**
   * A short warm-up pays for fewer quenches than there are steep points and leads, which all lie in
   * the first well. Only a scattered start reaches the second, whose mass is e^β times as large.
   */
  @Test
  void scatteredStartsSurviveAShortBudget() {
    Model model = formula(TWO_WELLS, Coordinate.scalar("x", "x", 0));
    RunState end = new Trial(model, 2_000, 1, 3).reportAt(3).set(Setting.WARM_UP, 4_000L).finish(2);
    Estimates estimates = end.estimates();
    double exact = 9 / (1 + Math.exp(-3));
    Trial.assertAgrees(
        estimates.mean(estimates.index().coldest(), 1), exact, 0.05, "the mean of x");
  }
}
