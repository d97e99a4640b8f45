package isst;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import isst.estimate.Estimate;
import isst.input.InputException;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;

class FormulaModelTest {
  private static FormulaModel normalMean(Coordinate mu) {
    return FormulaModel.logLikelihood("sum(i, 0, rows - 1, normal_lpdf(y[i], mu, 1))")
        .coordinate(mu)
        .data("y", 1, 2, 3);
  }

  private static FormulaModel conjugate() {
    return normalMean(Coordinate.named("mu").prior("normal(0, 1)"));
  }

  /**
   * Completing the square gives the posterior N(Σy / 4, 1/4), and the evidence (2π)^(−3/2)
   * exp(−(Σy² − (Σy)² / 4) / 2) / 2.
   */
  @Test
  void aConjugateModelHasItsExactPosteriorAndEvidence() {
    Results results = Ensemble.of(conjugate()).steps(3_000).draws(1_000).run();
    assertThat(results.diagnostics()).isEmpty();
    Estimate evidence = results.logEvidence().orElseThrow();
    assertThat(evidence.error()).isLessThan(0.02);
    assertThat(evidence.value())
        .isCloseTo(-1.5 * Math.log(2 * Math.PI) - 2.5 - Math.log(2), within(4 * evidence.error()));

    double error = results.mean("mu", 1).error();
    assertThat(error).isLessThan(0.01);
    assertThat(results.mean("mu", 1).value()).isCloseTo(1.5, within(4 * error));
    // Of a normal, the sd has 0.71 times the error of the mean, and the 97.5% quantile 2.7 times.
    assertThat(results.standardDeviation("mu", 1)).isCloseTo(0.5, within(4 * 0.71 * error));
    assertThat(results.quantile("mu", 1, 0.975))
        .isCloseTo(1.5 + 1.96 * 0.5, within(4 * 2.7 * error));
    assertThat(results.rHat("mu", 1)).isBetween(1.0, 1.01);
    assertThat(results.draws("mu")).hasSize(1_000);
    assertThat(StatUtils.mean(results.draws("mu")))
        .isCloseTo(1.5, within(4 * Math.hypot(error, 0.5 / Math.sqrt(1_000))));
  }

  @Test
  void thereIsNoEvidenceWithoutAProperPriorAndTheWholeRange() {
    Results flat = Ensemble.of(normalMean(Coordinate.named("mu"))).steps(300).run();
    assertThat(flat.logEvidence()).isEmpty();
    assertThat(flat.diagnostics()).extracting(Results.Diagnostic::code).contains("improper-prior");
    assertThat(Ensemble.of(conjugate()).steps(50).beta(0.5, 1).run().logEvidence()).isEmpty();
    assertThat(Ensemble.of(conjugate()).steps(50).observeAt(0.5).run().logEvidence()).isEmpty();
  }

  @Test
  void whatWasNotKeptIsRefusedWithTheWayToKeepIt() {
    Results results = Ensemble.of(conjugate()).timeStep(0.1).warmUp(0).steps(50).draws(0).run();
    assertThatThrownBy(() -> results.draws("mu")).hasMessageContaining("Ensemble.draws");
    assertThatThrownBy(() -> results.quantile("mu", 1, 0.5)).hasMessageContaining("Ensemble.draws");
    assertThatThrownBy(() -> results.quantile("mu", 1, 95)).hasMessageStartingWith("quantile: ");
    assertThatThrownBy(() -> Ensemble.of(conjugate()).draws(-1)).hasMessageStartingWith("draws: ");
  }

  @Test
  void badInputNamesItsSetter() {
    assertRefused("data 'z': a column needs", m -> m.data("z", 1, Double.POSITIVE_INFINITY, 3));
    assertRefused("generated 'g': column 1", m -> m.generated("g", "nothing"));
    assertRefused("generated 'g': length: ", m -> m.generated("g", "0", "mu"));
    assertRefused("data 'z': a column needs", m -> m.data("z"));
    assertRefused("data 'a b': 'a b' is not a name", m -> m.data("a b", 1, 2, 3));
    assertRefused("data: expected columns of one length, not {y=3, z=1}", m -> m.data("z", 1));
    assertRefused("data: 'y' names both", m -> m.parameter("y", new double[] {1}));
    assertRefused("parameter 'k': ", m -> m.parameter("k", Double.NaN));
    assertRefused("parameter 'mu': the name", m -> m.parameter("mu", 1));
    assertRefused("definition 'f(i)': column 4", m -> m.definition("f(i)", "i +"));
    assertRefused("observable 'o': column 1", m -> m.observable("o", "nothing"));
    assertRefused("untempered: ", m -> m.untempered("("));
    assertRefused("energy: the model needs at least one coordinate", m -> FormulaModel.energy("1"));
    assertRefusedCoordinate("prior: ", x -> x.prior("normel(0, 1)"));
    assertRefusedCoordinate("lower: ", x -> x.lower("nothing"));
    assertRefusedCoordinate("start: expected 1 value or 3", x -> x.length(3).start(1, 2));
    assertRefusedCoordinate("start: ", x -> x.start());
    assertRefusedCoordinate("the start is outside the bounds", x -> x.upper("0").start(1));
    assertRefusedCoordinate("an array needs", x -> x.length(0));
    assertRefusedCoordinate("periodic: ", x -> x.periodic(1, 1));
    assertRefusedCoordinate("a periodic coordinate", x -> x.periodic(0, 1).lower("0"));
  }

  private static void assertRefusedCoordinate(String start, UnaryOperator<Coordinate> change) {
    assertRefused(
        "coordinate 'x': " + start, m -> m.coordinate(change.apply(Coordinate.named("x"))));
  }

  private static void assertRefused(String start, UnaryOperator<FormulaModel> change) {
    assertThatThrownBy(() -> Ensemble.of(change.apply(conjugate())).steps(10).run())
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(start);
  }
}
