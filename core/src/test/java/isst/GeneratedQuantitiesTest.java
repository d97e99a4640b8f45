package isst;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import isst.diagnostics.Verdict;
import isst.estimate.Estimate;
import isst.input.InputException;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** Generated quantities, through the library. */
class GeneratedQuantitiesTest {
  private static final double[] Y = {1, 2, 3};

  /** The posterior of mu is normal, with mean 1.5 and variance 0.25. */
  private static FormulaModel conjugate() {
    return FormulaModel.logLikelihood("sum(i, 0, rows - 1, normal_lpdf(y[i], mu, 1))")
        .coordinate(Coordinate.named("mu").prior("normal(0, 1)"))
        .data("y", Y);
  }

  private static void assertNear(Estimate found, double exact, double largestError) {
    assertThat(found.error()).isLessThan(largestError);
    assertThat(found.value()).isCloseTo(exact, within(4 * found.error()));
  }

  @Test
  void aConjugateModelHasItsExactPredictionsAndMeanLogLikelihood() {
    FormulaModel model =
        conjugate()
            .generated("y_rep", "rows", "normal_rng(mu, 1)")
            .generated("log_lik", "rows", "normal_lpdf(y[i], mu, 1)");
    Results results = Ensemble.of(model).steps(2_000).run();
    double sd = Math.sqrt(1.25);
    for (int i = 0; i < Y.length; i++) {
      String name = "y_rep_" + i;
      assertNear(results.mean(name, 1), 1.5, 0.025);
      // Of a normal, the sd has 0.71 times the error of the mean, and the 97.5% quantile 2.7 times.
      double error = results.mean(name, 1).error();
      assertThat(results.standardDeviation(name, 1)).isCloseTo(sd, within(4 * 0.71 * error));
      assertThat(results.quantile(name, 1, 0.975))
          .isCloseTo(1.5 + 1.96 * sd, within(4 * 2.7 * error));
      double squared = Math.pow(Y[i] - 1.5, 2) + 0.25;
      assertNear(results.mean("log_lik_" + i, 1), -(Math.log(2 * Math.PI) + squared) / 2, 0.02);
      assertThat(results.isSound(name, 1) && results.isSound("log_lik_" + i, 1)).isTrue();
    }
    // Each value belongs to the draw of mu beside it.
    double[] expected =
        Arrays.stream(results.draws("mu"))
            .map(mu -> -(Math.log(2 * Math.PI) + (3 - mu) * (3 - mu)) / 2)
            .toArray();
    assertThat(results.draws("log_lik_2")).containsExactly(expected, within(1e-12));
  }

  @Test
  void aValueWithNoMeanMarksItsOwnRowAndChangesNothingElse() {
    FormulaModel model =
        conjugate()
            .generated("undefined", "log(mu - 1.5)")
            .generated("wild", "cauchy_rng(mu, 1)")
            .generated("unseen", "mu > 5")
            .generated("tame", "lognormal_rng(mu, 1)");
    Results results = Ensemble.of(model).steps(1_000).run();
    assertThat(results.averagesVerdict()).isEqualTo(Verdict.SOUND);
    assertThat(results.elements())
        .filteredOn(name -> results.isSound(name, 1))
        .containsExactly("tame");
    assertThat(results.notes())
        .extracting(Results.Diagnostic::code)
        .contains("not-finite", "heavy-tail", "rare-visits");
    Results plain = Ensemble.of(conjugate()).steps(1_000).run();
    assertThat(results.draws("mu")).isEqualTo(plain.draws("mu"));
    assertThat(results.logEvidence()).isEqualTo(plain.logEvidence());
  }

  @Test
  void aRepeatedDrawGetsFreshNumbersAndSharesTheDoubtOnTheRun() {
    FormulaModel model = conjugate().generated("noise", "normal_rng(0, 1)");
    Results results = Ensemble.of(model).walkers(2).steps(10).draws(1_000).run();
    assertThat(Arrays.stream(results.draws("mu")).distinct().count()).isLessThanOrEqualTo(20);
    assertThat(results.draws("noise")).hasSize(1_000).doesNotHaveDuplicates();
    assertThat(results.averagesVerdict()).isEqualTo(Verdict.DOUBTFUL);
    assertThat(results.effectiveSamples("noise", 1)).isGreaterThan(200);
    assertThat(results.isSound("noise", 1)).isFalse();
  }

  @Test
  void anEnergyModelGetsDrawsForThem() {
    FormulaModel model =
        FormulaModel.energy("x^2 / 2").coordinate(Coordinate.named("x")).generated("square", "x^2");
    Ensemble ensemble = Ensemble.of(model).beta(1, 4).steps(2_000);
    assertNear(ensemble.run().mean("square", 4), 0.25, 0.01);
    assertThatThrownBy(ensemble.draws(0)::run)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("this run has none");
  }

  @Test
  void anArrayHasTheLabelsOfItsLength() {
    FormulaModel model =
        conjugate()
            .data("x", 0, 1, 0)
            .matrix("X", "y", "x")
            .generated("first", "cols(X)", "X[0, i]");
    Results results = Ensemble.of(model).steps(50).run();
    assertThat(results.label("first_1")).contains("x");
    assertThat(results.label("mu")).isEmpty();
  }
}
