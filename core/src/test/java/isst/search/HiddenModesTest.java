package isst.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.diagnostics.Code;
import isst.diagnostics.Diagnostic;
import isst.diagnostics.Verdict;
import isst.engine.RunState;
import isst.engine.Trial;
import isst.model.Model;
import isst.model.expression.Coordinate;
import isst.model.expression.ExpressionBuilder;
import isst.model.expression.ExpressionModel;
import isst.model.expression.Formula;
import isst.results.Findings;
import isst.results.RunResults;
import isst.settings.Setting;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Posteriors whose modes no walker would come upon by itself, against closed forms and sums. */
class HiddenModesTest {
  private static final int NIGHTS = 40;
  private static final double AMPLITUDE_PRIOR = 3;
  private static final double HIGHEST_FREQUENCY = 2;

  /** Observations at random times over 1,000 days, of a sinusoid in noise of unit variance. */
  private static final double[] TIMES = new Random(1).doubles(NIGHTS, 0, 1_000).toArray();

  private static final double[] VELOCITIES = velocities(new Random(2));

  private static double[] velocities(Random noise) {
    return IntStream.range(0, NIGHTS)
        .mapToDouble(
            i -> 2 * StrictMath.sin(2 * Math.PI * 0.731 * TIMES[i] + 1) + noise.nextGaussian())
        .toArray();
  }

  private static ExpressionBuilder likelihood(String text) {
    return ExpressionModel.ofLikelihood(new Formula("log-likelihood", text));
  }

  private static Coordinate scalar(String name, String prior) {
    return Coordinate.scalar(name, name).prior(new Formula("prior", prior));
  }

  private static Coordinate array(String name, int length, String prior) {
    return Coordinate.array(name, name, length).prior(new Formula("prior", prior));
  }

  private static Trial posterior(ExpressionBuilder model) {
    return new Trial(model.build(), 4_000, 0, 1).reportAt(1);
  }

  private static Trial sinusoid() {
    String amplitude = "normal(0, " + AMPLITUDE_PRIOR + ")";
    return posterior(
        likelihood(
                "-sum(i, 0, %s, (y[i] - a * cos(2 * pi * f * t[i]) - b * sin(2 * pi * f * t[i]))^2) / 2"
                    .formatted(NIGHTS - 1))
            .parameter("t", "t", TIMES)
            .parameter("y", "y", VELOCITIES)
            .coordinate(scalar("f", "uniform(0, " + HIGHEST_FREQUENCY + ")"))
            .coordinate(scalar("a", amplitude))
            .coordinate(scalar("b", amplitude)));
  }

  /** The sinusoid's evidence at one frequency, where the amplitudes' integral is Gaussian. */
  private static double evidenceAt(double frequency) {
    double precision = 1 / (AMPLITUDE_PRIOR * AMPLITUDE_PRIOR);
    double cc = precision;
    double ss = precision;
    double cs = 0;
    double yc = 0;
    double ys = 0;
    double yy = 0;
    for (int i = 0; i < NIGHTS; i++) {
      double cos = Math.cos(2 * Math.PI * frequency * TIMES[i]);
      double sin = Math.sin(2 * Math.PI * frequency * TIMES[i]);
      cc += cos * cos;
      ss += sin * sin;
      cs += cos * sin;
      yc += VELOCITIES[i] * cos;
      ys += VELOCITIES[i] * sin;
      yy += VELOCITIES[i] * VELOCITIES[i];
    }
    double determinant = cc * ss - cs * cs;
    double explained = (ss * yc * yc - 2 * cs * yc * ys + cc * ys * ys) / determinant;
    return precision / Math.sqrt(determinant) * Math.exp((explained - yy) / 2);
  }

  /** Returns a function's mean over a range, by the midpoint rule. */
  private static double mean(DoubleUnaryOperator function, double low, double high) {
    int points = 200_000;
    return IntStream.range(0, points)
        .mapToDouble(n -> function.applyAsDouble(low + (high - low) * (n + 0.5) / points))
        .average()
        .orElseThrow();
  }

  private static void assertSoundEvidence(Findings findings, double exact) {
    Trial.assertAgrees(findings.logEvidence().orElseThrow(), exact, 0.005, "log Z");
    assertThat(findings.diagnosis().logZ()).as("%s", findings.warnings()).isEqualTo(Verdict.SOUND);
  }

  @Test
  void aPeriodIsFoundAmongThousandsOfAliases() {
    Findings findings = sinusoid().run().findings();
    assertSoundEvidence(
        findings, Math.log(mean(HiddenModesTest::evidenceAt, 0, HIGHEST_FREQUENCY)));
    assertThat(findings.modes().get(0).minimum()[1]).isCloseTo(0.731, within(3e-4));
  }

  @Test
  void aSearchKeepsToItsBudgetAndSaysThatItWasNotEnough() {
    RunState end = sinusoid().set(Setting.SEARCH, 5_000L).finish(2);
    Findings findings = new RunResults(end).findings();
    assertThat(end.pass().tuning().get(Search.class).spent()).isBetween(1L, 5_000L);
    assertThat(findings.diagnosis().warnings())
        .extracting(Diagnostic::code)
        .contains(Code.UNFINISHED_SEARCH);
    assertThat(findings.diagnosis().logZ()).isEqualTo(Verdict.DOUBTFUL);
    assertThat(findings.diagnosis().averages()).isEqualTo(Verdict.DOUBTFUL);
  }

  /**
   * Each of five labels must sit on one of five narrow peaks, in any order. Each of the 5! orders
   * is a Gaussian of integral 1, in a prior of volume 12⁵.
   */
  @Test
  void exchangeableLabelsAreOneModeWithAllTheirCopies() {
    String onEveryPeak =
        "sum(p, 0, 4, logaddexp(%s))"
            .formatted(
                String.join(
                    ", ",
                    IntStream.range(0, 5)
                        .mapToObj("normal_lpdf(mu[%s], 2 * p - 4, 0.05)"::formatted)
                        .toList()));
    Findings findings =
        posterior(likelihood(onEveryPeak).coordinate(array("mu", 5, "uniform(-6, 6)")))
            .run()
            .findings();
    assertSoundEvidence(findings, Math.log(120) - 5 * Math.log(12));
    assertThat(findings.modes()).singleElement().extracting(Mode::copies).isEqualTo(120L);
    Trial.assertAgrees(
        findings.atBetaOne().orElseThrow().summaries().get(1).mean(), 0, 0.05, "the first label");
  }

  /** The wells at ±2π/3 are mirror images, but in this range the mirror is not a change of sign. */
  @Test
  void anAngleThatDoesNotStraddleZeroHasNoCopies() {
    Model model =
        ExpressionModel.builder(new Formula("energy", "40 * (cos(x) + 0.5)^2"))
            .coordinate(Coordinate.scalar("x", "x", 2).periodic(0, 2 * Math.PI))
            .build();
    assertThat(new Trial(model, 2_000, 0.5, 1).run().findings().modes())
        .hasSize(2)
        .allSatisfy(
            mode -> {
              assertThat(mode.copies()).isOne();
              Trial.assertAgrees(mode.weight(), 0.5, 0.02, "the weight");
            });
  }

  /**
   * Quenches that run out of steps along Rosenbrock's ridge have found no second mode. The
   * likelihood is normalised, and lies well inside the prior.
   */
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void aCurvedRidgeIsOneMode(long seed) {
    Findings findings =
        posterior(
                likelihood("normal_lpdf(x, 1, 0.7071) + normal_lpdf(y, x^2, 0.07071)")
                    .coordinate(scalar("x", "uniform(-20, 20)"))
                    .coordinate(scalar("y", "uniform(-20, 80)")))
            .set(Setting.SEED, seed)
            .run()
            .findings();
    assertSoundEvidence(findings, -Math.log(40 * 100));
    assertThat(findings.modes()).hasSize(1);
  }

  /** A grid of 19 × 19 modes with no symmetry. The coordinates are independent. */
  @Test
  void hundredsOfModesGetTheirWeights() {
    DoubleUnaryOperator alongX = x -> Math.exp(20 * Math.cos(2 * Math.PI * x) + 0.3 * x);
    DoubleUnaryOperator alongY = y -> Math.exp(20 * Math.cos(2 * Math.PI * y) - 0.2 * y);
    Findings findings =
        posterior(
                likelihood("20 * (cos(2 * pi * x) + cos(2 * pi * y)) + 0.3 * x - 0.2 * y")
                    .coordinate(scalar("x", "uniform(-9.5, 9.5)"))
                    .coordinate(scalar("y", "uniform(-9.5, 9.5)")))
            .run()
            .findings();
    double z = mean(alongX, -9.5, 9.5) * mean(alongY, -9.5, 9.5);
    assertSoundEvidence(findings, Math.log(z));
    assertThat(findings.modes()).hasSizeGreaterThan(200);
    for (Mode mode : findings.modes().subList(0, 30)) {
      double x = Math.rint(mode.minimum()[1]);
      double y = Math.rint(mode.minimum()[2]);
      double mass = mean(alongX, x - 0.5, x + 0.5) * mean(alongY, y - 0.5, y + 0.5) / (19 * 19);
      Trial.assertAgrees(mode.weight(), mass / z, 0.01, "the weight at " + x + ", " + y);
    }
  }
}
