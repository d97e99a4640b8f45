package isst.model.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.model.Batch;
import isst.model.Evaluator;
import isst.model.custom.GradientCheck;
import isst.simd.Lanes;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;

/** Grows each formula as text and as plain Java side by side, and compares the two. */
class RandomFormulaTest {
  private record Term(String text, ToDoubleFunction<double[]> value) {}

  private record Rule(String pattern, DoubleBinaryOperator value) {}

  private static final List<Rule> RULES =
      List.of(
          new Rule("A + B", (a, b) -> a + b),
          new Rule("A - B", (a, b) -> a - b),
          new Rule("A * B", (a, b) -> a * b),
          new Rule("A / (1 + B^2)", (a, b) -> a / (1 + b * b)),
          new Rule("-A^3 / 9", (a, b) -> -a * a * a / 9),
          new Rule("(2 + sin(A))^cos(B)", (a, b) -> Math.pow(2 + Math.sin(a), Math.cos(b))),
          new Rule("pow(1 + abs(A), -1.7)", (a, b) -> Math.pow(1 + Math.abs(a), -1.7)),
          new Rule("2**tanh(A)", (a, b) -> Math.pow(2, Math.tanh(a))),
          new Rule("exp(-A^2) + log(2 + B^2)", (a, b) -> Math.exp(-a * a) + Math.log(2 + b * b)),
          new Rule("sqrt(1 + A*A)", (a, b) -> Math.hypot(1, a)),
          new Rule("tan(sin(A))", (a, b) -> Math.tan(Math.sin(a))),
          new Rule("asin(cos(A) / 2)", (a, b) -> Math.asin(Math.cos(a) / 2)),
          new Rule("acos(sin(A) / 2)", (a, b) -> Math.acos(Math.sin(a) / 2)),
          new Rule("sinh(atan(A))", (a, b) -> Math.sinh(Math.atan(a))),
          new Rule("cosh(erf(A))", (a, b) -> Math.cosh(Erf.erf(a))),
          new Rule("atan2(A, 1 + B^2)", (a, b) -> Math.atan2(a, 1 + b * b)),
          new Rule("min(A, B)", Math::min),
          new Rule("max(A, B)", Math::max),
          new Rule("if(A < 0.123, B, A)", (a, b) -> a < 0.123 ? b : a),
          new Rule("logaddexp(A, B)", (a, b) -> Math.log(Math.exp(a) + Math.exp(b))),
          new Rule("softplus(A)", (a, b) -> Math.log1p(Math.exp(a))),
          new Rule(
              "log1p(A^2) + expm1(sin(B))", (a, b) -> Math.log1p(a * a) + Math.expm1(Math.sin(b))),
          new Rule("lgamma(2 + sin(A))", (a, b) -> Math.log(Gamma.gamma(2 + Math.sin(a)))),
          new Rule(
              "sum(i, 1, 3, cos(i * A))",
              (a, b) -> Math.cos(a) + Math.cos(2 * a) + Math.cos(3 * a)),
          new Rule(
              "prod(i, 0, 2, sin(A) + i)",
              (a, b) -> Math.pow(Math.sin(a) + 1, 3) - Math.sin(a) - 1));

  @Property(tries = 400, seed = "1")
  void valuesAndGradientsMatchPlainJava(@ForAll long seed) {
    Random random = new Random(seed);
    Term v = grow(random, 4);
    Term u = grow(random, 2);
    Evaluator evaluator =
        Models.builder(v.text()).untempered(Models.formula(u.text())).build().newEvaluator();
    Batch batch = new Batch(5);
    Arrays.setAll(batch.position, i -> random.nextDouble(-2, 2));
    evaluator.evaluate(batch);
    double[] untempered = batch.untemperedEnergy;

    for (int lane : new int[] {0, Lanes.COUNT - 1}) {
      double[] point = new double[5];
      Lanes.get(batch.position, lane, point);
      compare(v, point, lane, batch.energy, batch.gradient);
      compare(u, point, lane, untempered, batch.untemperedGradient);
      Batch alone = Models.evaluate(evaluator, point);
      assertThat(alone.energy[1]).isEqualTo(batch.energy[lane]);
      assertThat(alone.gradient[1]).isEqualTo(batch.gradient[lane]);
    }
  }

  @Property(tries = 500, seed = "2")
  void theGradientCheckRaisesNoFalseAlarm(@ForAll long seed) {
    String text = grow(new Random(seed), 3).text();
    GradientCheck.CheckResult result = GradientCheck.of(Models.builder(text).build());
    assertThat(result.mismatch().map(GradientCheck.Mismatch::message)).as(text).isEmpty();
  }

  private static void compare(
      Term term, double[] point, int lane, double[] values, double[] gradient) {
    double value = term.value().applyAsDouble(point);
    assertThat(values[lane])
        .as(term.text())
        .isCloseTo(value, within(1e-11 * (1 + Math.abs(value))));
    for (int k = 0; k < point.length; k++) {
      double[] moved = point.clone();
      moved[k] = point[k] + 1e-6;
      double ahead = term.value().applyAsDouble(moved);
      moved[k] = point[k] - 1e-6;
      double slope = (ahead - term.value().applyAsDouble(moved)) / 2e-6;
      assertThat(gradient[k * Lanes.COUNT + lane])
          .as(term.text())
          .isCloseTo(slope, within(1e-6 * (1 + Math.abs(slope))));
    }
  }

  private static Term grow(Random random, int depth) {
    if (depth == 0 || random.nextInt(8) == 0) {
      int leaf = random.nextInt(8);
      double constant = leaf == 5 ? random.nextInt(3) : random.nextDouble(-2, 2);
      return leaf < 5
          ? new Term(List.of("x", "y", "a[0]", "a[1]", "a[2]").get(leaf), point -> point[leaf])
          : new Term(Double.toString(constant), point -> constant);
    }
    Rule rule = RULES.get(random.nextInt(RULES.size()));
    Term a = grow(random, depth - 1);
    Term b = grow(random, depth - 1);
    return new Term(
        rule.pattern().replace("A", "(" + a.text() + ")").replace("B", "(" + b.text() + ")"),
        point ->
            rule.value()
                .applyAsDouble(a.value().applyAsDouble(point), b.value().applyAsDouble(point)));
  }
}
