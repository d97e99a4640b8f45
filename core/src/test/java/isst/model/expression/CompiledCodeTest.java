package isst.model.expression;

import static isst.model.expression.Models.builder;
import static isst.model.expression.Models.formula;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.model.Batch;
import isst.model.Evaluator;
import isst.model.Model;
import isst.model.compiler.Kernels;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CompiledCodeTest {
  private static final double[] AWKWARD = {
    0, -0.0, 1, -1, 1e-320, 1e300, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.NaN
  };

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x * y / (a[0] - a[1]) + sqrt(a[2])",
        "min(x, y) * max(a[0], a[1]) * abs(a[2])",
        "if(x, y, a[0]) + (x < a[1]) + (y == a[2])",
        "logaddexp(x, y) * log1p(a[0])",
        "p * x + sum(i, 0, 69, a[i % 3] * sum(j, 0, i % 4, cos(y * j)))"
      })
  void scalarAndVectorCodeGiveTheSameBits(String text) {
    Model model =
        Kernels.cold(
            builder(text).coordinate(Coordinate.scalar("", "p").prior(formula("beta(2, 3)")))
                ::build);
    Evaluator scalar = model.newEvaluator();
    Evaluator vector = Kernels.withVectors(model);
    Random random = new Random(1);
    for (int trial = 0; trial < 60; trial++) {
      Batch first = new Batch(6);
      Arrays.setAll(
          first.position,
          i ->
              random.nextBoolean()
                  ? AWKWARD[random.nextInt(AWKWARD.length)]
                  : random.nextGaussian());
      Batch second = new Batch(6);
      System.arraycopy(first.position, 0, second.position, 0, first.position.length);
      scalar.evaluate(first);
      vector.evaluate(second);
      assertThat(results(second)).isEqualTo(results(first));
    }
  }

  /** The slope of √x at 0 is infinite, and the branch that has it is not taken there. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "y^-3",
        "sum(i, 1, 11, sum(j, 0, i - 1, (1 + (a[i % 3] - y * j)^2)^-3))",
        "sum(k, 0, 9, f(20, k)^2)"
      })
  void aWalkerThatMeetsZeroTimesInfinityChangesNoOther(String rest) {
    String stencil =
        "if(t == 0, y * k, a[0] * sin(f(t - 1, k)) + a[1] * f(t - 1, (k + 1) % 10)^2 / 9 + a[2] * f(t - 1, (k + 9) % 10))";
    Evaluator evaluator =
        builder("if(x > 0, sqrt(x), 0) + " + rest)
            .definition("f(t, k)", formula(stencil))
            .build()
            .newEvaluator();
    Batch batch = new Batch(5);
    batch.fill(new double[] {0.3, -0.11, 0.7, 0.2, -0.3});
    evaluator.evaluate(batch);
    double[] alone = batch.of(batch.gradient, 0);
    for (int run = 0; run < 10; run++) {
      batch.position[1] = run < 5 ? 0 : 0.25;
      evaluator.evaluate(batch);
      assertThat(batch.of(batch.gradient, 0)).containsExactly(alone);
      assertThat(batch.gradient[1]).isEqualTo(run < 5 ? 0 : 1);
    }
  }

  /** Zeros and ones are folded away, so hardly two rows of this regression have the same form. */
  @Test
  void aFormulaWithNoPatternIsRightToo() {
    int rows = 400;
    int columns = 12;
    double[] design = new Random(1).ints(rows * columns, 0, 3).asDoubleStream().toArray();
    double[] b = new Random(2).doubles(columns, -1, 1).toArray();
    String predictor =
        IntStream.range(0, columns)
            .mapToObj(j -> "b[" + j + "] * m[12 * i + " + j + "]")
            .collect(Collectors.joining(" + "));
    Model.Measurement measured =
        ExpressionModel.builder(formula("sum(i, 0, 399, cos(" + predictor + "))"))
            .coordinate(Coordinate.array("", "b", b))
            .parameter("", "m", design)
            .build()
            .measure(b);
    double[] expected = new double[columns];
    for (int i = 0; i < rows; i++) {
      double[] row = Arrays.copyOfRange(design, i * columns, (i + 1) * columns);
      double slope = -Math.sin(IntStream.range(0, columns).mapToDouble(j -> b[j] * row[j]).sum());
      Arrays.setAll(expected, j -> expected[j] + slope * row[j]);
    }
    assertThat(measured.gradient()).containsExactly(expected, within(1e-11));
  }

  private static double[][] results(Batch batch) {
    return new double[][] {
      batch.energy, batch.gradient, batch.untemperedEnergy, batch.untemperedGradient
    };
  }
}
