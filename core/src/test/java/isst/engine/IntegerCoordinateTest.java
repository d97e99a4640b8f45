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
import static org.apache.commons.math3.special.Beta.logBeta;
import static org.apache.commons.math3.special.Gamma.logGamma;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import isst.diagnostics.Verdict;
import isst.fitting.LogSums;
import isst.model.Model;
import isst.model.expression.Coordinate;
import isst.results.Findings;
import isst.settings.Setting;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Models with integer coordinates, against sums over every value that they can take. */
class IntegerCoordinateTest {
  /** The evidence of unit-variance data that share a mean, whose prior is N(0, 4). */
  private static double logEvidenceOfOneMean(double[] y, int from, int to) {
    double mean = 0;
    double variance = 4;
    double logZ = 0;
    for (int i = from; i < to; i++) {
      logZ += logNormal(y[i] - mean, variance + 1);
      mean += variance / (variance + 1) * (y[i] - mean);
      variance /= variance + 1;
    }
    return logZ;
  }

  private static double[] steps(int n, double... levels) {
    Random random = new Random(1);
    return IntStream.range(0, n)
        .mapToDouble(i -> levels[i * levels.length / n] + random.nextGaussian())
        .toArray();
  }

  /** Returns the mean of a value, given the logarithm of each case's weight. */
  private static double mean(double[] logWeights, IntToDoubleFunction value) {
    double logZ = LogSums.of(logWeights);
    return IntStream.range(0, logWeights.length)
        .mapToDouble(k -> value.applyAsDouble(k) * Math.exp(logWeights[k] - logZ))
        .sum();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.6, 3})
  void aChangePoint(double jump) {
    double[] y = steps(100, 0, jump);
    Findings found =
        run(
            likelihood(
                    "sum(i, 0, 99, normal_lpdf(y[i], m[i >= k], 1))",
                    scalar("k", "discrete_range(1, 99)"),
                    array("m", 2, "normal(0, 2)"))
                .parameter("", "y", y),
            3_000);
    double[] logs =
        IntStream.rangeClosed(1, 99)
            .mapToDouble(
                k -> logEvidenceOfOneMean(y, 0, k) + logEvidenceOfOneMean(y, k, 100) - Math.log(99))
            .toArray();
    assertEvidence(found, LogSums.of(logs), 0.02);
    assertMean(found, "k", mean(logs, k -> k + 1), 0.3);
  }

  @Test
  void twoOrderedChangePoints() {
    double[] y = steps(60, 0, 2, -0.5);
    Findings found =
        run(
            likelihood(
                    "sum(i, 0, 59, normal_lpdf(y[i], m[(i >= k[0]) + (i >= k[1])], 1))",
                    array("k", 2, "discrete_range(0, 59)").ordered(),
                    array("m", 3, "normal(0, 2)"))
                .parameter("", "y", y),
            3_000);
    double[] logs = new double[3_600];
    for (int pair = 0; pair < logs.length; pair++) {
      int first = Math.min(pair / 60, pair % 60);
      int second = Math.max(pair / 60, pair % 60);
      logs[pair] =
          logEvidenceOfOneMean(y, 0, first)
              + logEvidenceOfOneMean(y, first, second)
              + logEvidenceOfOneMean(y, second, 60)
              - Math.log(logs.length);
    }
    assertEvidence(found, LogSums.of(logs), 0.03);
    assertMean(found, "k_0", mean(logs, pair -> Math.min(pair / 60, pair % 60)), 0.1);
  }

  /** Each datum has its own coefficient, so the indicators are independent given their rate. */
  @ParameterizedTest
  @ValueSource(ints = {4, 12})
  void theChoiceOfCovariates(int n) {
    double[] y = steps(n, 0, 0, 3);
    Findings found =
        run(
            likelihood(
                    "sum(i, 0, %s, normal_lpdf(y[i], g[i] * b[i], 1))".formatted(n - 1),
                    scalar("p", "uniform(0, 1)"),
                    array("g", n, "bernoulli(p)"),
                    array("b", n, "normal(0, 2)"))
                .parameter("", "y", y),
            5_000);
    DoubleUnaryOperator given =
        p ->
            Arrays.stream(y)
                .map(v -> p * Math.exp(logNormal(v, 5)) + (1 - p) * Math.exp(logNormal(v, 1)))
                .reduce(1, (a, b) -> a * b);
    double z = integral(0, 1, given);
    assertEvidence(found, Math.log(z), 0.05);
    assertMean(found, "p", integral(0, 1, p -> p * given.applyAsDouble(p)) / z, 0.02);
  }

  @Test
  void aMixturesLabels() {
    assertThat(compareLabels(20, 0.02).warnings()).isEmpty();
  }

  /** Labels change one or two at a time, so a hundred need more steps than these to be sound. */
  @Test
  @Tag("slow")
  void manyLabelsAreSlowButRight() {
    assertThat(compareLabels(120, 0.6).diagnosis().logZ()).isEqualTo(Verdict.DOUBTFUL);
  }

  private static Findings compareLabels(int n, double largestError) {
    double[] y = steps(n, -1, 2);
    Findings found =
        run(
            likelihood(
                    "sum(i, 0, %s, normal_lpdf(y[i], centre[z[i]] + m, 1))".formatted(n - 1),
                    scalar("m", "normal(0, 1)"),
                    array("z", n, "bernoulli(0.5)"))
                .parameter("", "y", y)
                .parameter("", "centre", new double[] {-1.5, 1.5}),
            10_000);
    DoubleUnaryOperator given =
        m ->
            Math.exp(logNormal(m, 1))
                * Arrays.stream(y)
                    .map(
                        v ->
                            (Math.exp(logNormal(v - m + 1.5, 1))
                                    + Math.exp(logNormal(v - m - 1.5, 1)))
                                / 2)
                    .reduce(1, (a, b) -> a * b);
    double z = integral(-5, 5, given);
    Trial.assertAgrees(found.logEvidence().orElseThrow(), Math.log(z), largestError, "log Z");
    assertMean(found, "m", integral(-5, 5, m -> m * given.applyAsDouble(m)) / z, 0.02);
    return found;
  }

  /** The number of trials and their chance trade off along a ridge that is many integers long. */
  @ParameterizedTest
  @CsvSource({"300, 0, 2000", "50, 45, 60"})
  void anUnknownNumberOfTrials(int rate, int lower, int upper) {
    Coordinate trials = scalar("n", "poisson(%s)".formatted(rate));
    Findings found =
        run(
            likelihood(
                "binomial_lpmf(40, n, p)",
                lower == 0 ? trials : trials.lower(formula("" + lower)).upper(formula("" + upper)),
                scalar("p", "beta(2, 3)")),
            3_000);
    double[] priors =
        IntStream.rangeClosed(lower, upper)
            .mapToDouble(n -> n * Math.log(rate) - logGamma(n + 1))
            .toArray();
    double total = LogSums.of(priors);
    double[] logs =
        IntStream.rangeClosed(lower, upper)
            .mapToDouble(
                n ->
                    n < 40
                        ? -1e300
                        : priors[n - lower]
                            - total
                            + logGamma(n + 1)
                            - logGamma(41)
                            - logGamma(n - 39)
                            + logBeta(42, n - 37)
                            - logBeta(2, 3))
            .toArray();
    assertEvidence(found, LogSums.of(logs), 0.02);
    assertMean(found, "n", mean(logs, k -> k + lower), 0.3);
  }

  @Test
  void dynamicsCannotMoveIntegers() {
    Model model = likelihood("-k", scalar("k", "poisson(2)")).build();
    assertThatThrownBy(new Trial(model, 10, 0, 1).set(Setting.TIME_STEP, 0.1)::experiment)
        .hasMessageContaining("integer coordinates need metropolis");
  }
}
