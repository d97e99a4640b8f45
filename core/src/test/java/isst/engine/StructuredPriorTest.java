package isst.engine;

import static isst.engine.Posteriors.array;
import static isst.engine.Posteriors.assertEvidence;
import static isst.engine.Posteriors.assertMean;
import static isst.engine.Posteriors.formula;
import static isst.engine.Posteriors.integral;
import static isst.engine.Posteriors.likelihood;
import static isst.engine.Posteriors.logNormal;
import static isst.engine.Posteriors.run;
import static isst.engine.Posteriors.scalar;
import static org.apache.commons.math3.special.Gamma.logGamma;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import isst.model.Model;
import isst.model.expression.Coordinate;
import isst.results.Findings;
import isst.results.Notes;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Ordered arrays, simplexes, priors by element and on circles, against closed forms. */
class StructuredPriorTest {
  private static final long STEPS = 1_500;

  /** The smaller of two standard normal numbers has the mean −1/√π, whatever their sum. */
  @Test
  void anOrderedPairKeepsTheEvidenceOfASymmetricModel() {
    Findings found =
        run(
            likelihood("normal_lpdf(0, x[0] + x[1], 1)", array("x", 2, "normal(0, 1)").ordered()),
            STEPS);
    assertEvidence(found, logNormal(0, 3), 0.01);
    assertMean(found, "x_0", -1 / Math.sqrt(Math.PI), 0.01);
  }

  /** The likelihood does not use x, so x_0 is the least of four prior draws. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          uniform(1, 6)   |   | 2
          exponential(2)  |   | 0.125
          laplace(0, 1)   | 0 | -2.0833333333
          """)
  void boundedArraysAreOrderedToo(String prior, String upper, double least) {
    Coordinate x = array("x", 4, prior).ordered();
    Findings found =
        run(
            likelihood(
                "normal_lpdf(1, m, 1)",
                upper == null ? x : x.upper(formula(upper)),
                scalar("m", "normal(0, 1)")),
            STEPS);
    assertEvidence(found, logNormal(1, 2), 0.02);
    assertMean(found, "x_0", least, 0.02);
  }

  @ParameterizedTest
  @ValueSource(strings = {"alpha", "alpha[i]", "0.5 + i"})
  void aSimplexHasTheDirichletMultinomialEvidence(String alpha) {
    Findings found =
        run(
            likelihood(
                    "7 * log(p[0]) + 2 * log(p[2])",
                    array("p", 3, "dirichlet(%s)".formatted(alpha)))
                .parameter("", "alpha", new double[] {0.5, 1.5, 2.5}),
            STEPS);
    double logZ =
        logGamma(4.5)
            - logGamma(13.5)
            + logGamma(7.5)
            - logGamma(0.5)
            + logGamma(4.5)
            - logGamma(2.5);
    assertEvidence(found, logZ, 0.02);
    assertMean(found, "p_1", 1.5 / 13.5, 0.002);
  }

  /** The last of 6 steps of a random walk has the variance 1 + 2 + … + 6. */
  @Test
  void anElementsPriorMayUseItsIndexAndTheElementsBeforeIt() {
    Findings found =
        run(
            likelihood(
                "normal_lpdf(4, x[5], 1)",
                array("x", 6, "normal(if(i > 0, x[i - 1], 0), sqrt(i + 1))")),
            STEPS);
    assertEvidence(found, logNormal(4, 22), 0.01);
    assertMean(found, "x_2", 4 * 6 / 22.0, 0.02);
  }

  @Test
  void aDeclaredNameHidesTheIndex() {
    Model model = likelihood("0", array("x", 2, "uniform(i, i + 1)")).parameter("", "i", 7).build();
    assertThat(model.observe(new double[2])).endsWith(7.5, 7.5);
  }

  /** The posterior lies across the ends of the period. */
  @ParameterizedTest
  @ValueSource(strings = {"von_mises(3, 2)", "normal(2, 1.5)", "exponential(0.5)"})
  void aPeriodicCoordinateTakesAPrior(String prior) {
    DoubleUnaryOperator density =
        switch (prior.charAt(0)) {
          case 'v' -> t -> Math.exp(2 * Math.cos(t - 3));
          case 'n' -> t -> Math.exp(logNormal(t - 2, 2.25));
          default -> t -> t < 0 ? 0 : Math.exp(-t / 2);
        };
    Coordinate angle = scalar("t", prior);
    Findings found =
        run(
            likelihood(
                "-3 * cos(t)", prior.startsWith("v") ? angle : angle.periodic(-Math.PI, Math.PI)),
            STEPS);
    double z =
        integral(-Math.PI, Math.PI, t -> density.applyAsDouble(t) * Math.exp(-3 * Math.cos(t)))
            / integral(-Math.PI, Math.PI, density);
    assertEvidence(found, Math.log(z), 0.02);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          normal(0, 1) | is normalised again
          gamma(2, 1)  | is not normalised again
          """)
  void aBoundThatMovesHasANote(String prior, String effect) {
    Model model =
        likelihood("-b", scalar("a", "exponential(1)"), scalar("b", prior).lower(formula("a")))
            .build();
    assertThat(Notes.of(new Trial(model, 10, 0, 1).experiment()))
        .singleElement()
        .asString()
        .contains("'b'", effect, "ordered = true");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          normal(i, 1)            | true  | cannot use i
          normal(x[i], 1)         | false | only the elements before it
          dirichlet(0)            | false | alpha must be finite and above zero
          dirichlet(pair)         | false | alpha needs 3 elements, not 2
          dirichlet(1)            | true  | a simplex takes no
          von_mises(0, 1)         | true  | a periodic coordinate
          discrete_range(0, 2.5)  | false | hi must be a whole number
          bernoulli(1.5)          | false | not defined for
          """)
  void aPriorThatMeansNothingIsRefused(String prior, boolean ordered, String reason) {
    Coordinate x = array("x", 3, prior);
    assertThatThrownBy(
            () ->
                likelihood("0", ordered ? x.ordered() : x)
                    .parameter("", "pair", new double[] {1, 2})
                    .build())
        .hasMessageContaining(reason);
  }
}
