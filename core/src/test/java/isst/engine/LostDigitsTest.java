package isst.engine;

import static isst.engine.Posteriors.assertEvidence;
import static isst.engine.Posteriors.assertMean;
import static isst.engine.Posteriors.likelihood;
import static isst.engine.Posteriors.run;
import static isst.engine.Posteriors.scalar;
import static org.assertj.core.api.Assertions.assertThat;

import isst.diagnostics.Code;
import isst.diagnostics.Diagnostic;
import isst.results.Findings;
import org.junit.jupiter.api.Test;

/**
 * Likelihoods that cancel if they are written out. The answers are by quadrature with SciPy's
 * log_ndtr, by quadrature of a form that does not cancel, and from SciPy's nbinom.
 */
class LostDigitsTest {
  private static Findings censored(String tail) {
    return run(
        likelihood("50 * normal_lpdf(10, mu, 1) + " + tail, scalar("mu", "normal(0, 20)")), 1_000);
  }

  private static Findings overdispersed(String term) {
    return run(
        likelihood(
                "sum(i, 0, 9, %s)".formatted(term),
                scalar("mu", "gamma(2, 0.5)"),
                scalar("phi", "inv_gamma(0.4, 0.3)"))
            .parameter("", "y", new double[] {3, 5, 4, 2, 6, 4, 3, 7, 4, 1}),
        2_000);
  }

  private static void assertLostDigits(Findings findings) {
    assertThat(findings.diagnosis().warnings())
        .extracting(Diagnostic::code)
        .contains(Code.LOST_DIGITS);
  }

  @Test
  void aCensoredPointTenDeviationsOut() {
    Findings found = censored("normal_lcdf(0 | mu, 1)");
    assertEvidence(found, -103.260, 0.005);
    assertMean(found, "mu", 9.8015, 0.002);
    assertLostDigits(censored("log(0.5 * (1 + erf(-mu / sqrt(2))))"));
  }

  @Test
  void aNegativeBinomialThatIsNearlyPoisson() {
    Findings found = overdispersed("neg_binomial_2_lpmf(y[i], mu, phi)");
    Trial.assertAgrees(found.logEvidence().orElseThrow(), -22.290, 0.01, "log Z");
    assertMean(found, "mu", 3.932, 0.01);
    assertThat(found.diagnosis().warnings())
        .extracting(Diagnostic::code)
        .doesNotContain(Code.LOST_DIGITS);
    assertLostDigits(
        overdispersed(
            "lgamma(y[i] + phi) - lgamma(phi) - lgamma(y[i] + 1) + y[i] * log(mu / (mu + phi)) + phi * log(phi / (mu + phi))"));
  }

  @Test
  void aTieBetweenFractionsOfIntegersIsNoLoss() {
    String steps = "sum(i, 0, 19, (i / 20 >= k / 10) * mu)";
    Findings found =
        run(
            likelihood(steps, scalar("k", "discrete_range(1, 9)"), scalar("mu", "beta(2, 2)")),
            500);
    assertThat(found.diagnosis().warnings())
        .extracting(Diagnostic::code)
        .doesNotContain(Code.LOST_DIGITS);
  }

  @Test
  void aBinomialOfTenQuadrillionTrials() {
    assertEvidence(
        run(
            likelihood("binomial_lpmf(100, 1e16, rate / 1e16)", scalar("rate", "gamma(100, 1)")),
            1_000),
        -3.56935,
        0.005);
  }
}
