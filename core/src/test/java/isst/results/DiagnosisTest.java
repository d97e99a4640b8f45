package isst.results;

import static org.assertj.core.api.Assertions.assertThat;

import isst.density.Ladder;
import isst.density.Mixture;
import isst.diagnostics.Answer;
import isst.diagnostics.Code;
import isst.diagnostics.Diagnostic;
import isst.diagnostics.Verdict;
import isst.engine.Trial;
import isst.estimate.DensityOfStates;
import isst.estimate.Estimates;
import isst.model.Model;
import isst.model.expression.Coordinate;
import isst.model.expression.ExpressionBuilder;
import isst.model.expression.ExpressionModel;
import isst.model.expression.Formula;
import isst.settings.Setting;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each fault costs the results that it bears on, and no others. */
class DiagnosisTest {
  private static Formula formula(String text) {
    return new Formula("formula", text);
  }

  private static ExpressionBuilder energy(String text, Coordinate coordinate) {
    return ExpressionModel.builder(formula(text)).coordinate(coordinate);
  }

  /** Under this likelihood and a standard normal prior, x is normal with variance 1/(1 + 3β). */
  private static Trial posterior(String observable, long steps) {
    Model model =
        ExpressionModel.ofLikelihood(formula("-3 * x^2 / 2"))
            .coordinate(Coordinate.scalar("x", "x").prior(formula("normal(0, 1)")))
            .observable("f", formula(observable))
            .build();
    return new Trial(model, steps, 0, 1);
  }

  private static Diagnosis diagnose(Trial trial) {
    return trial.run().findings().diagnosis();
  }

  private static List<Code> codes(List<Diagnostic> diagnostics) {
    return diagnostics.stream().map(Diagnostic::code).toList();
  }

  /** The reciprocal of a normal variable has tails like Cauchy's, for which k is 1. */
  @Test
  void aMeanThatDoesNotExistCostsOnlyItsOwnRows() {
    RunResults results = posterior("1 / x", 2_000).run();
    Diagnosis diagnosis = results.findings().diagnosis();

    assertThat(codes(diagnosis.warnings())).containsExactly(Code.HEAVY_TAIL);
    assertThat((Double) diagnosis.warnings().get(0).figures().get("pareto_k")).isBetween(0.7, 1.4);
    assertThat(diagnosis.warnings().get(0).affects()).containsExactly(Answer.AVERAGES);
    assertThat(results.warnings().get(0)).contains("median");
    assertThat(diagnosis.logZ()).isEqualTo(Verdict.SOUND);
    assertThat(diagnosis.isSound("f", 1)).isFalse();
    assertThat(diagnosis.isSound("x", 1)).isTrue();
    assertThat(diagnosis.isSound(1)).isTrue();
  }

  /** For x of variance v, exp(0.6 x²) has k = 1.2 v: 1.2 in the prior, and 0.3 in the posterior. */
  @Test
  void aHeavyTailInThePriorIsANoteUnlessThePriorWasAskedFor() {
    Diagnosis usual = diagnose(posterior("exp(0.6 * min(x^2, 100))", 2_000));
    Diagnosis asked = diagnose(posterior("exp(0.6 * min(x^2, 100))", 2_000).reportAt(0, 1));

    assertThat(usual.warnings()).isEmpty();
    assertThat(codes(usual.notes())).contains(Code.HEAVY_TAIL);
    assertThat(usual.averages()).isEqualTo(Verdict.SOUND);
    assertThat(usual.isSound("f", 0)).isFalse();
    assertThat(usual.isSound("f", 1)).isTrue();
    assertThat(codes(asked.warnings())).containsExactly(Code.HEAVY_TAIL);
    assertThat(asked.averages()).isEqualTo(Verdict.DOUBTFUL);
  }

  @Test
  void anImproperPriorDoubtsTheAveragesOnlyIfBetaZeroWasAskedFor() {
    Model model =
        ExpressionModel.ofLikelihood(formula("-x^2 / 2"))
            .coordinate(Coordinate.scalar("x", "x", 0))
            .build();
    Diagnosis above = diagnose(new Trial(model, 1_000, 0, 1).reportAt(0.5, 1));
    Diagnosis asked = diagnose(new Trial(model, 1_000, 0, 1).reportAt(0, 1));

    assertThat(codes(above.warnings())).containsExactly(Code.IMPROPER_PRIOR);
    assertThat(above.averages()).isEqualTo(Verdict.SOUND);
    assertThat(asked.averages()).isEqualTo(Verdict.DOUBTFUL);
  }

  /** The means are exp(1.5² / 2) for a lognormal, and Φ(−3) from tables. */
  @ParameterizedTest
  @CsvSource({"exp(3 * x), 3.080217, 0.1", "x > 1.5, 0.0013499, 0.0002"})
  void aSkewedAverageThatIsWellEstimatedIsSound(String observable, double exact, double error) {
    RunResults results = posterior(observable, 2_000).run();
    Estimates estimates = results.estimates();

    Trial.assertAgrees(estimates.mean(estimates.index().coldest(), 2), exact, error, observable);
    assertThat(results.warnings()).isEmpty();
  }

  /**
   * The far side has the probability Φ(−4) = 3.167e−5, so plain dynamics goes there a few times.
   */
  @Test
  void aRareStateIsDoubtfulUntilWindowsLeadThere() {
    Model model =
        energy("x^2 / 2", Coordinate.scalar("x", "x", 0))
            .observable("far", formula("x > 4"))
            .build();
    Trial trial = new Trial(model, 40_000, 1).set(Setting.TIME_STEP, 0.1).set(Setting.WALKERS, 16L);

    Diagnosis plain = diagnose(trial);
    assertThat(codes(plain.warnings())).containsExactly(Code.RARE_VISITS);
    assertThat(plain.logZ()).isEqualTo(Verdict.NONE);
    assertThat(plain.isSound("x", 1)).isTrue();

    RunResults cured = trial.along("x", 10, -2, 5).run();
    Estimates estimates = cured.estimates();
    Trial.assertAgrees(estimates.mean(estimates.index().coldest(), 2), 3.167e-5, 5e-6, "far");
    assertThat(cured.warnings()).isEmpty();
  }

  @Test
  void aTinyRunHasNoSoundRowAndNoNewWell() {
    Diagnosis diagnosis = diagnose(posterior("x^2", 5).set(Setting.WALKERS, 4L));

    assertThat(codes(diagnosis.warnings())).contains(Code.TOO_SHORT).doesNotContain(Code.NEW_WELL);
    assertThat(diagnosis.logZ()).isEqualTo(Verdict.DOUBTFUL);
    assertThat(List.of(0.0, 0.01, 0.5, 1.0)).noneMatch(diagnosis::isSound);
  }

  @Test
  void aFreeChainsPositionIsOnlyANote() {
    Model chain = energy("(q[1] - q[0])^2 / 2", Coordinate.array("q", "q", 2, 0)).build();
    Diagnosis diagnosis = diagnose(new Trial(chain, 20_000, 1, 3).set(Setting.TIME_STEP, 0.1));

    assertThat(diagnosis.warnings()).isEmpty();
    assertThat(codes(diagnosis.notes())).containsExactly(Code.FREE_COORDINATE);
    assertThat(diagnosis.isSound("q_1", 3)).isFalse();
    assertThat(diagnosis.isSound(3)).isTrue();
  }

  /** A faint spring and a distant wall each give a coordinate an equilibrium. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "(q[0] - q[2])^2 + (q[1] - q[3])^4; q_0 q_1 q_2 q_3",
        "(q[0] - 2 * q[1])^2 + q[2]^2 + q[3]^2; q_0 q_1",
        "(q[0] - q[1])^2 + 1e-9 * q[0]^2 + q[2]^2; q_3",
        "max(0, abs(q[0]) - 100)^2 + q[1]^2 + q[2]^2; q_3"
      })
  void onlyCoordinatesWithNoEquilibriumAreFree(String text, String free) {
    assertThat(energy(text, Coordinate.array("q", "q", 4, 0)).build().freeCoordinates())
        .containsExactly(free.split(" "));
  }

  /** Two beads in a trap cannot pass each other. The tilt makes the other order another state. */
  @ParameterizedTest
  @CsvSource({"0, false", "0.1, true"})
  void aRelabelledWellIsNotAMissedOne(double tilt, boolean missed) {
    String beads = "(a^2 + b^2) / 2 + 2 * ((a - b)^2 - 9)^2 / 9 + " + tilt + " * b";
    Model model =
        energy(beads, Coordinate.scalar("a", "a", -1.5))
            .coordinate(Coordinate.scalar("b", "b", 1.5))
            .build();
    Diagnosis diagnosis = diagnose(new Trial(model, 10_000, 3, 6).set(Setting.TIME_STEP, 0.02));

    assertThat(diagnosis.logZ())
        .as("%s", diagnosis.warnings())
        .isEqualTo(missed ? Verdict.DOUBTFUL : Verdict.SOUND);
    assertThat(codes(diagnosis.notes()).contains(Code.ONE_LABELLING)).isEqualTo(!missed);
    assertThat(diagnosis.isSound("a", 6)).isFalse();
  }

  /** Ten independent spins have a binomial density of states, whose logarithm is concave. */
  @Test
  void discreteEnergiesAreNotAFirstOrderTransition() {
    Model spins =
        energy("sum(i, 0, 9, s[i] > 0)", Coordinate.array("s", "s", 10, 0))
            .untempered(formula("sum(i, 0, 9, s[i]^2) / 2"))
            .build();
    Estimates estimates = new Trial(spins, 500, 0.5, 3).run().estimates();
    Ladder ladder = estimates.index().ladder();
    Mixture mixture = Mixture.of(ladder, new double[ladder.size()]);

    assertThat(new DensityOfStates(estimates).gap(mixture).stream())
        .noneMatch(gap -> gap.barrier() > 1);
  }
}
