package isst.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import isst.diagnostics.Code;
import isst.diagnostics.Diagnostic;
import isst.ensemble.Divergence;
import isst.estimate.Estimates;
import isst.model.Model;
import isst.model.expression.Coordinate;
import isst.model.expression.ExpressionBuilder;
import isst.model.expression.ExpressionModel;
import isst.model.expression.Formula;
import isst.results.Findings;
import isst.results.RunResults;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Priors that are far wider than the posterior, or than double precision. */
class VaguePriorTest {
  private static final double[] DATA = {2.1, -0.4, 0.9, 3.3, -1.2, 0.3, 1.6, -2.0};
  private static final String GROUPS = "sum(i, 0, 7, normal_lpdf(g[i], theta[i], 1))";

  /** A density of two coordinates, which is not zero only within 1 of (30, 30). */
  private static final String BUMP = "sum(i, 0, 1, log(0.75 * max(0, 1 - (x[i] - 30)^2)))";

  private static Coordinate with(Coordinate coordinate, String prior) {
    return coordinate.prior(new Formula("prior", prior));
  }

  private static Coordinate scalar(String name, String prior) {
    return with(Coordinate.scalar(name, name), prior);
  }

  private static RunResults run(String logLikelihood, Coordinate... coordinates) {
    ExpressionBuilder builder =
        ExpressionModel.ofLikelihood(new Formula("log-likelihood", logLikelihood))
            .parameter("g", "g", DATA);
    Arrays.stream(coordinates).forEach(builder::coordinate);
    return new Trial(builder.build(), 2_000, 0, 1).reportAt(1).run();
  }

  private static RunResults hierarchy(String scalePrior, String deviation) {
    return run(
        GROUPS,
        scalar("mu", "normal(0, 10)"),
        scalar("v", scalePrior),
        with(Coordinate.array("theta", "theta", 8), "normal(mu, " + deviation + ")"));
  }

  private static void assertEvidence(RunResults results, double exact, double largestError) {
    Estimates estimates = results.estimates();
    Trial.assertAgrees(estimates.logZ(estimates.index().reported(0)), exact, largestError, "log Z");
    assertThat(results.diagnostics()).extracting(Diagnostic::code).doesNotContain(Code.VAGUE_PRIOR);
  }

  /** The posterior is N(2, 1/100) but for 10⁻⁶, so the mean of x² is 4.01. */
  @Test
  void anObservableThatIsUndefinedOnlyFarFromThePosteriorHasAMean() {
    Model model =
        ExpressionModel.ofLikelihood(new Formula("log-likelihood", "normal_lpdf(2, x, 0.1)"))
            .coordinate(scalar("x", "normal(0, 100)"))
            .observable("square", new Formula("square", "sqrt(x)^4"))
            .build();
    Findings findings = new Trial(model, 1_000, 0, 1).reportAt(1).run().findings();
    Trial.assertAgrees(
        findings
            .atBetaOne()
            .orElseThrow()
            .summaries()
            .get(findings.observables().indexOf("square"))
            .mean(),
        4.01,
        0.01,
        "x²");
    assertThat(findings.warnings()).isEmpty();
  }

  /** The evidences are from the trapezoidal rule on SciPy's densities. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          normal(0, 1e100)        | -249.5072
          uniform(-1e300, 1e300)  | -709.7985
          uniform(-1e16, 1e16)    | -55.8643
          student_t(0.001, 0, 1)  | -24.7660
          """)
  @Tag("slow")
  void aMeanMayHaveAnyPrior(String prior, double exact) {
    assertEvidence(run("sum(i, 0, 7, normal_lpdf(g[i], x, 1))", scalar("x", prior)), exact, 0.005);
  }

  /**
   * Half of this prior overflows. The evidence integrates theta and mu exactly, and v on a grid.
   */
  @Test
  @Tag("slow")
  void drawsThatOverflowKeepTheirShareOfThePrior() {
    assertEvidence(hierarchy("inv_gamma(0.001, 0.001)", "sqrt(v)"), -24.2158, 0.02);
  }

  /** Most of the posterior underflows to 0, which does no harm. Z is (b / (b + 1))^a. */
  @Test
  void aPosteriorMayLieBeyondDoublePrecisionIfItsLikelihoodHoldsThere() {
    RunResults results = run("poisson_lpmf(0, x)", scalar("x", "gamma(0.001, 0.001)"));
    assertEvidence(results, 0.001 * Math.log(0.001 / 1.001), 0.005);
  }

  @Test
  void aLikelihoodThatOverflowsInThePosteriorIsNamed() {
    assertThat(run("log(x / (1 + x))", scalar("x", "inv_gamma(0.001, 0.001)")).warnings())
        .anySatisfy(warning -> assertThat(warning).contains(" x ", "vague-prior"));
  }

  @Test
  @Tag("slow")
  void aScaleThatCollapsesInThePosteriorIsNamed() {
    assertThat(hierarchy("lognormal(0, 100)", "v").warnings())
        .anySatisfy(warning -> assertThat(warning).contains(" v ", "vague-prior"));
  }

  /** Each likelihood is a normalised density, so the evidence is the prior's density. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        BUMP,
        "if(abs(x[0] - 30) + abs(x[1] - 30) < 2, sum(i, 0, 1, normal_lpdf(30, x[i], 0.2)), -1e30)"
      })
  void aTinySupportIsEnteredFromTheStart(String logLikelihood) {
    Coordinate x = with(Coordinate.array("x", "x", 2, 30), "uniform(-1e6, 1e6)");
    assertEvidence(run(logLikelihood, x), -2 * Math.log(2e6), 0.005);
  }

  @Test
  void aSupportThatNothingFindsAsksForAStart() {
    assertThatThrownBy(() -> run(BUMP, with(Coordinate.array("x", "x", 2), "uniform(-1e6, 1e6)")))
        .isInstanceOf(Divergence.class)
        .hasMessageContaining("a start inside it");
  }
}
