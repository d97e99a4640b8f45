package isst.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import isst.diagnostics.Code;
import isst.diagnostics.Diagnostic;
import isst.diagnostics.Verdict;
import isst.experiment.Experiment;
import isst.model.Model;
import isst.model.expression.Coordinate;
import isst.model.expression.ExpressionBuilder;
import isst.model.expression.ExpressionModel;
import isst.model.expression.Formula;
import isst.results.Findings;
import isst.results.RunResults;
import isst.settings.Setting;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Models of over 100 coordinates, which are tempered from a fitted Gaussian. */
class LargeModelTest {
  private static final int SIZE = 120;
  private static final double[] DATA = new Random(1).doubles(SIZE, -1, 3).toArray();
  private static final double NOISE = 0.6;

  private static Coordinate with(Coordinate coordinate, String prior) {
    return coordinate.prior(new Formula("prior", prior));
  }

  private static ExpressionBuilder likelihood(String text) {
    return ExpressionModel.ofLikelihood(new Formula("log-likelihood", text))
        .parameter("y", "y", DATA);
  }

  private static ExpressionBuilder observing(String mean) {
    return likelihood("sum(i, 0, %s, normal_lpdf(y[i], %s, %s))".formatted(SIZE - 1, mean, NOISE));
  }

  private static double logNormal(double x, double variance) {
    return new NormalDistribution(null, 0, Math.sqrt(variance)).logDensity(x);
  }

  private static Model hierarchy(String prior, String mean) {
    return observing(mean)
        .coordinate(with(Coordinate.scalar("tau", "tau"), "lognormal(0, 1)"))
        .coordinate(with(Coordinate.array("a", "a", SIZE), prior))
        .build();
  }

  /**
   * Given τ the data are independent and normal. The integral over log τ is by the midpoint rule.
   */
  private static double hierarchyLogZ(double priorMean, double priorDeviation) {
    return Math.log(
        IntStream.range(-2_000, 2_000)
            .mapToDouble(n -> n * 1e-3)
            .map(
                log ->
                    logNormal(log - priorMean, priorDeviation * priorDeviation)
                        + Arrays.stream(DATA)
                            .map(y -> logNormal(y - 1, NOISE * NOISE + Math.exp(2 * log)))
                            .sum())
            .map(log -> 1e-3 * Math.exp(log))
            .sum());
  }

  /** The prior of a random walk is written out, and is not normalised. */
  private static Model walk() {
    return observing("x[i]")
        .untempered(
            new Formula(
                "untempered",
                "x[0]^2 / 2 + sum(i, 1, %s, 50 * (x[i] - x[i - 1])^2)".formatted(SIZE - 1)))
        .coordinate(Coordinate.array("x", "x", SIZE, 0))
        .build();
  }

  /** By Kalman's filter. */
  private static double walkLogZ() {
    double mean = 0;
    double variance = 1;
    double logZ = 0;
    for (double y : DATA) {
      logZ += logNormal(y - mean, variance + NOISE * NOISE);
      double gain = variance / (variance + NOISE * NOISE);
      mean += gain * (y - mean);
      variance = variance * (1 - gain) + 0.01;
    }
    return logZ;
  }

  /**
   * Two normalised bumps, with the weights 0.3 and 0.7, that are equally far from the prior's
   * centre.
   */
  private static Model twoModes() {
    String bump = "sum(i, 0, %s, normal_lpdf(x[i], %s, 0.3))";
    return likelihood(
            "logaddexp(log(0.3) + %s, log(0.7) + %s)"
                .formatted(bump.formatted(SIZE - 1, -1), bump.formatted(SIZE - 1, 1)))
        .coordinate(with(Coordinate.array("x", "x", SIZE), "normal(0, 2)"))
        .build();
  }

  private static Trial posterior(Model model) {
    return new Trial(model, 1_500, 0, 1);
  }

  private static void assertSound(Findings findings, double logZ) {
    Trial.assertAgrees(findings.logEvidence().orElseThrow(), logZ, 0.03, "log Z");
    assertThat(findings.warnings()).isEmpty();
    assertThat(findings.counts().warmUpSteps()).isLessThan(8_000);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"normal(1, tau) | a[i]", "normal(0, 1) | 1 + tau * a[i]"})
  void aHierarchyIsRightInEitherForm(String prior, String mean) {
    assertSound(posterior(hierarchy(prior, mean)).run().findings(), hierarchyLogZ(0, 1));
  }

  @ParameterizedTest
  @EnumSource(names = {"BOTH", "FITTED"})
  void aPriorThatIsWrittenOutIsNormalisedByItsOwnPath(Setting.Path path) {
    Findings findings = posterior(walk()).set(Setting.PATH, path).run().findings();
    assertSound(findings, walkLogZ());
    assertThat(findings.byBeta()).hasSize(path == Setting.Path.FITTED ? 1 : 9);
  }

  @Test
  void twoModesGetTheirWeightsAndTheLaddersGapsAreMarked() {
    Findings findings = posterior(twoModes()).run().findings();
    assertSound(findings, SIZE * logNormal(1, 4.09));
    assertThat(findings.modes()).hasSize(2);
    Trial.assertAgrees(findings.modes().get(0).weight(), 0.7, 0.02, "the heavier mode's weight");
    double energyAtCentre = -Math.log(0.7) - SIZE * logNormal(0.09 / 4.09, 0.09);
    assertThat(findings.modes().get(0).minimum()[0]).isCloseTo(energyAtCentre, within(0.01));
    assertThat(findings.diagnosis().notes())
        .extracting(Diagnostic::code)
        .contains(Code.COARSE_LADDER);
    assertThat(findings.diagnosis().isSound(0.1)).isFalse();
    assertThat(findings.diagnosis().isSound(1)).isTrue();
  }

  /** The spike's basin holds under 1% of the prior, so the walkers' own starts seldom find it. */
  private static Model hiddenSpike() {
    return withSpikes(
        "logaddexp(log(0.4) + normal_lpdf(p, 0, 1), log(0.6) + normal_lpdf(p, 30, 0.005))");
  }

  /** The evidence if the density of p integrates to 1. */
  private static double spikesLogZ() {
    return Arrays.stream(DATA).map(y -> logNormal(y - 1, 1 + NOISE * NOISE)).sum() - Math.log(100);
  }

  private static Model withSpikes(String logDensityOfP) {
    return likelihood(
            "sum(i, 0, %s, normal_lpdf(y[i], x[i], %s)) + %s"
                .formatted(SIZE - 1, NOISE, logDensityOfP))
        .coordinate(with(Coordinate.scalar("p", "p"), "uniform(-50, 50)"))
        .coordinate(with(Coordinate.array("x", "x", SIZE), "normal(1, 1)"))
        .build();
  }

  @ParameterizedTest
  @EnumSource(names = {"BOTH", "FITTED"})
  void hopsFindAModeThatNoStartReaches(Setting.Path path) {
    Findings findings = posterior(hiddenSpike()).set(Setting.PATH, path).run().findings();
    assertSound(findings, spikesLogZ());
    assertThat(findings.modes()).hasSize(2);
    Trial.assertAgrees(findings.modes().get(0).weight(), 0.6, 0.02, "the spike's weight");
  }

  /** The starts' own mode is e⁻⁵⁰ times as heavy, so the search must take a second slice. */
  @Test
  void aFarHeavierModeReplacesTheStartsOwn() {
    Model model = withSpikes("logaddexp(normal_lpdf(p, 0, 1) - 50, normal_lpdf(p, 30, 0.005))");
    Findings findings = posterior(model).set(Setting.PATH, Setting.Path.FITTED).run().findings();
    assertSound(findings, spikesLogZ());
    assertThat(findings.modes()).hasSize(1);
  }

  /** The spike at −30 is found as the mirror image of that at 30, or the other way round. */
  @Test
  void symmetricCopiesGetGaussiansOfTheirOwn() {
    Model model =
        withSpikes("logaddexp(normal_lpdf(p, 0, 1), normal_lpdf(abs(p), 30, 0.005)) - log(3)");
    Findings findings = posterior(model).set(Setting.PATH, Setting.Path.FITTED).run().findings();
    assertSound(findings, spikesLogZ());
    assertThat(findings.modes()).hasSize(3);
  }

  @Test
  void moreModesThanWalkersAreDoubted() {
    Model model =
        withSpikes("logaddexp(normal_lpdf(p, 0, 1), normal_lpdf(abs(abs(p) - 30), 10, 0.01))");
    Trial trial = new Trial(model, 300, 0, 1).set(Setting.PATH, Setting.Path.FITTED);
    assertThat(trial.set(Setting.WALKERS, 3L).run().findings().diagnosis().warnings())
        .extracting(Diagnostic::code)
        .contains(Code.SCATTERED_STARTS);
  }

  @Test
  void aSearchThatCannotBePaidForIsDoubted() {
    Findings findings =
        new Trial(hiddenSpike(), 300, 0, 1).set(Setting.SEARCH, 100L).run().findings();
    assertThat(findings.diagnosis().warnings())
        .extracting(Diagnostic::code)
        .contains(Code.UNFINISHED_SEARCH);
  }

  /** Some of these walkers start at a τ so small that they never leave the funnel's neck. */
  @Test
  void walkersInAFunnelsNeckAreReplaced() {
    Model model =
        observing("a[i]")
            .coordinate(with(Coordinate.scalar("tau", "tau"), "lognormal(-2, 3)"))
            .coordinate(with(Coordinate.array("a", "a", SIZE), "normal(1, tau)"))
            .build();
    assertSound(posterior(model).run().findings(), hierarchyLogZ(-2, 3));
  }

  /** With a flat prior each coordinate is normal about its datum, and there is no evidence. */
  @ParameterizedTest
  @EnumSource(names = {"BOTH", "FITTED"})
  void anImproperPriorStillHasItsPosterior(Setting.Path path) {
    Model model = observing("x[i]").coordinate(Coordinate.array("x", "x", SIZE, 0)).build();
    Findings findings = new Trial(model, 500, 0, 1).set(Setting.PATH, path).run().findings();
    double energy = SIZE * (0.5 - logNormal(0, NOISE * NOISE));
    Trial.assertAgrees(findings.atBetaOne().orElseThrow().energy(), energy, 0.2, "the energy");
    assertThat(findings.diagnosis().averages()).isEqualTo(Verdict.SOUND);
    assertThat(findings.diagnosis().logZ()).isEqualTo(Verdict.NONE);
  }

  /** At any β, each coordinate's integral is Gaussian. */
  @Test
  void theWholeLadderIsBuiltForABetaThatIsAskedFor() {
    Model model =
        observing("x[i]")
            .coordinate(with(Coordinate.array("x", "x", SIZE), "normal(1, 0.3)"))
            .build();
    Findings findings = new Trial(model, 4_000, 0, 1).reportAt(0.5, 1).run().findings();
    double variance = NOISE * NOISE;
    double exact =
        Arrays.stream(DATA)
            .map(
                y ->
                    logNormal(y - 1, 0.09 + 2 * variance)
                        + 0.5 * logNormal(0, variance)
                        - logNormal(0, 2 * variance))
            .sum();
    Trial.assertAgrees(findings.byBeta().get(0).logZ(), exact, 0.15, "log Z at 0.5");
    assertThat(findings.warnings()).isEmpty();
  }

  /**
   * Every one of the 2¹²⁰ choices of signs is a mode. With a tilt, one start's is far the heaviest.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0, 8})
  @Tag("slow")
  void moreModesThanStartsAreDoubted(double tilt) {
    Model model =
        likelihood("-sum(i, 0, %s, 30 * (x[i]^2 - 1)^2 + %s * x[i])".formatted(SIZE - 1, tilt))
            .coordinate(with(Coordinate.array("x", "x", SIZE), "normal(0, 1)"))
            .build();
    Findings findings =
        new Trial(model, 300, 0, 1).set(Setting.PATH, Setting.Path.FITTED).run().findings();
    assertThat(findings.diagnosis().warnings())
        .extracting(Diagnostic::code)
        .contains(Code.SCATTERED_STARTS);
    assertThat(findings.diagnosis().logZ()).isEqualTo(Verdict.DOUBTFUL);
  }

  @Test
  void aRunTooShortToCrossItsPathIsDoubted() {
    Findings findings =
        new Trial(walk(), 3, 0, 1).set(Setting.PATH, Setting.Path.FITTED).run().findings();
    assertThat(findings.diagnosis().warnings())
        .extracting(Diagnostic::code)
        .contains(Code.PATH_UNCROSSED);
  }

  @ParameterizedTest
  @CsvSource({"walk, BOTH, 11", "modes, FITTED, 19", "spike, FITTED, 9"})
  void aRunThatIsStoredInAnyPhaseGoesOnToTheSameBits(String name, Setting.Path path, long walkers)
      throws IOException {
    Model model =
        switch (name) {
          case "walk" -> walk();
          case "modes" -> twoModes();
          default -> hiddenSpike();
        };
    Trial trial =
        new Trial(model, 100, 0, 1)
            .set(Setting.PATH, path)
            .set(Setting.WALKERS, walkers)
            .set(Setting.WARM_UP, 2_000L);
    Experiment experiment = trial.experiment();
    ChoppyBackend backend = new ChoppyBackend(1, 60);
    RunState stopped = backend.finish(RunState.start(experiment), experiment);
    assertThat(backend.stoppedIn)
        .endsWith("approaching", "probing", "matching", "hopping", "bridging", "production");
    assertThat(new RunResults(stopped).findings().modes()).hasSize(name.equals("walk") ? 1 : 2);
    assertThat(new RunResults(stopped).tables()).isEqualTo(trial.run().tables());
  }

  @Test
  void aPathThatCannotBeTakenIsRefused() {
    assertThatThrownBy(
            posterior(walk()).set(Setting.PATH, Setting.Path.FITTED).reportAt(0.5, 1)::experiment)
        .hasMessageContainingAll("observe.beta", "only the cold end");
    assertThatThrownBy(
            posterior(walk()).set(Setting.PATH, Setting.Path.BOTH).set(Setting.TIME_STEP, 0.1)
                ::experiment)
        .hasMessageContainingAll("tempering.path", "metropolis");
    assertThatThrownBy(
            posterior(walk()).set(Setting.PATH, Setting.Path.BOTH).along("energy", 5)::experiment)
        .hasMessageContainingAll("tempering.path", "tempering.along");
  }
}
