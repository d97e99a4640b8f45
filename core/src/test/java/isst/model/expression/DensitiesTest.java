package isst.model.expression;

import static isst.model.expression.Models.at;
import static isst.model.expression.Models.builder;
import static isst.model.expression.Models.formula;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.model.Evaluator;
import isst.model.Model;
import isst.model.prior.Family;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Values come from Commons Math's distributions, and slopes from their finite differences. */
class DensitiesTest {
  @ParameterizedTest
  @EnumSource(Family.class)
  void densitiesAndTheirSlopesInEveryArgument(Family family) {
    int count = family.parameters().size();
    String arguments = String.join(", ", List.of("a[0]", "a[1]", "a[2]").subList(0, count));
    Model model = builder(family.formulaName() + "_lpdf(x, " + arguments + ")").build();
    Random random = new Random(1);
    for (int trial = 0; trial < 40; trial++) {
      double[] point = {
        random.nextDouble(-1, 3), 0, random.nextDouble(0.2, 1.5), random.nextDouble(1.6, 4), 0.7
      };
      compare(
          model,
          point,
          p ->
              Math.log(
                  Laws.of(family.formulaName(), p[2], p[3], p[4]).density().applyAsDouble(p[0])));
    }
  }

  @Test
  void massesAndTheirSlopes() {
    for (int k = -1; k <= 6; k++) {
      int count = k;
      double[] point = {0.3, 2.5, 0, 0, 0};
      compare(
          builder("poisson_lpmf(" + k + ", y)").build(),
          point,
          p -> new PoissonDistribution(p[1]).logProbability(count));
      compare(
          builder("binomial_lpmf(" + k + ", 5, x)").build(),
          point,
          p -> new BinomialDistribution(5, p[0]).logProbability(count));
      for (double logit : new double[] {-2, 0, 3}) {
        compare(
            builder("bernoulli_logit_lpmf(" + k + ", x)").build(),
            new double[] {logit, 0, 0, 0, 0},
            p -> new BinomialDistribution(1, 1 / (1 + Math.exp(-p[0]))).logProbability(count));
      }
    }
  }

  /** At x = 0 and y = 1, by hand. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          bernoulli_logit_lpmf(0, 5000 * y); -5000
          bernoulli_logit_lpmf(0 | 5000 * y); -5000
          bernoulli_logit_lpmf(1, 40 * y) / exp(-40); -1
          poisson_lpmf(0, x); 0
          poisson_lpmf(1, x); -Infinity
          poisson_lpmf(0, -y); -Infinity
          poisson_lpmf(0.5, y); -Infinity
          binomial_lpmf(0, 3, x) + binomial_lpmf(3, 3, y); 0
          binomial_lpmf(3, 3, 2 * y); -Infinity
          gamma_lpdf(x, y, 1) + beta_lpdf(y, 1, y); 0
          lognormal_lpdf(x, 0, 1); -Infinity
          inv_gamma_lpdf(x, 2, 1); -Infinity
          gamma_lpdf(-1, 2, 3); -Infinity
          gamma_lpdf(x, 1e4 * y, 1); -Infinity
          beta_lpdf(y, 1e4 * y, 1e4); -Infinity
          weibull_lpdf(x, y, 1); 0
          weibull_lpdf(x, 2 * y, 1); -Infinity
          von_mises_lpdf(y, 0, x) + log(2 * pi); 0
          poisson_lpmf(1e6, x); -Infinity
          binomial_lpmf(1e6, 2e6, y); -Infinity
          binomial_lpmf(4 * y, 3, 0.5); -Infinity
          bernoulli_lpmf(0, x) + bernoulli_lpmf(1, y); 0
          bernoulli_lpmf(2 * y, 0.5); -Infinity
          neg_binomial_2_lpmf(0, x, 2); 0
          neg_binomial_2_lpmf(1, x, 2); -Infinity
          neg_binomial_2_lpmf(1, y, x); -Infinity
          discrete_range_lpmf(y, 2, 5); -Infinity
          gamma_lcdf(-y, 2, 1); -Infinity
          gamma_lccdf(x, 2, 1) + inv_gamma_lccdf(x, 2, 1) + lognormal_lccdf(-y, 0, 1); 0
          weibull_lccdf(x, 2, 1) + exponential_lccdf(-y, 1) + loguniform_lccdf(x, 1, 2); 0
          beta_lcdf(2 * y, 2, 3) + uniform_lcdf(y, -1, 0) + von_mises_lcdf(pi * y, 1, 2); 0
          student_t_lcdf(x, 3, 0, 1) + log(2); 0
          normal_lcdf(y / x, 0, 1) + gamma_lcdf(y / x, 2, 1) + weibull_lcdf(y / x, 2, 1); 0
          student_t_lcdf(y / x, 3, 0, 1) + cauchy_lcdf(y / x, 0, 1) + inv_gamma_lcdf(y / x, 2, 1); 0
          student_t_lpdf(y, 1e15 * y, 0, 1) - normal_lpdf(y, 0, 1); 0
          """)
  void edgesAndExtremes(String text, double expected) {
    assertThat(at(text, 0, 1).total()).isCloseTo(expected, within(1e-12));
  }

  /**
   * The reference is the Poisson limit in closed form, scipy.stats.nbinom.logpmf(100, 100, 0.5).
   */
  @Test
  void aBinomialOfHugeNGivesThePoissonEvidence() {
    double evidence =
        integral("gamma_lpdf(x, 100, 1) + binomial_lpmf(100, 1e16, x / 1e16)", 30, 250, 1);
    assertThat(Math.log(evidence)).isCloseTo(-3.5693472112704683, within(1e-10));
  }

  /** The reference is a quadrature with SciPy's log_ndtr, to three decimals. */
  @Test
  void aCensoredPointTenDeviationsOutKeepsItsWeight() {
    String text = "normal_lpdf(x, 0, 20) + 50 * normal_lpdf(10, x, 1) + normal_lcdf(0, x, 1)";
    assertThat(Math.log(integral(text, 8, 12, 0.05))).isCloseTo(-103.260, within(5e-4));
  }

  @Test
  void aNegativeBinomialOfHugePhiIsPoisson() {
    for (double phi = 1e13; phi < 1e300; phi *= 1e9) {
      Model.Measurement gap = at("neg_binomial_2_lpmf(7, x, y) - poisson_lpmf(7, x)", 4, phi);
      assertThat(gap.total()).isCloseTo(0, within(1e-12));
    }
  }

  /** Integrates the exponential of a formula over x, by the trapezoid rule. */
  private static double integral(String text, double from, double to, double step) {
    Evaluator evaluator = builder(text).build().newEvaluator();
    double sum = 0;
    for (double x = from; x < to; x += step) {
      sum += step * Math.exp(Models.evaluate(evaluator, x, 0, 0, 0, 0).energy[0]);
    }
    return sum;
  }

  @Test
  void aModelMayKeepTheNamesForItself() {
    Model model =
        builder("normal_lpdf(x) + gamma_lpdf + rows * data")
            .definition("normal_lpdf(t)", formula("10 * t"))
            .definition("gamma_lpdf", formula("y"))
            .parameter("", "rows", 100)
            .parameter("", "data", 3)
            .build();
    assertThat(model.measure(new double[] {2, 1, 0, 0, 0}).total()).isEqualTo(321);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"Phi", "erfc", "logit", "inv_logit", "log1m", "lbeta", "lchoose", "normal_lcdf"})
  void aModelMayDefineASpecialFunctionForItself(String name) {
    Model model = builder(name + "(x)").definition(name + "(t)", formula("10 * t")).build();
    assertThat(model.measure(new double[] {2, 1, 0, 0, 0}).total()).isEqualTo(20);
  }

  private static void compare(Model model, double[] point, ToDoubleFunction<double[]> expected) {
    Model.Measurement measured = model.measure(point);
    double value = expected.applyAsDouble(point);
    assertThat(measured.total()).isCloseTo(value, within(1e-12));
    for (int k = 0; k < point.length && Double.isFinite(value); k++) {
      double[] moved = point.clone();
      moved[k] += 1e-6;
      double ahead = expected.applyAsDouble(moved);
      moved[k] -= 2e-6;
      double slope = (ahead - expected.applyAsDouble(moved)) / 2e-6;
      assertThat(measured.gradient()[k]).isCloseTo(slope, within(1e-6 * (1 + Math.abs(slope))));
    }
  }
}
