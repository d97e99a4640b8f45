package isst.model.expression;

import static isst.model.expression.Models.evaluate;
import static isst.model.expression.Models.firstLane;
import static isst.model.expression.Models.formula;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import isst.input.DataTable;
import isst.input.InputException;
import isst.model.Batch;
import isst.model.Evaluator;
import isst.model.Model;
import isst.simd.Lanes;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A log-likelihood keeps long sums as loops. The same formula as an energy is written out. */
class LoopTest {
  private static final int N = 150;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sum(i, 0, n - 1, normal_lpdf(d[i], a[g[i]] + x * d[(i + 1) % n], exp(y)))",
        "sum(i, 0, n - 1, bernoulli_logit_lpmf(d[i] > 0, x) + poisson_lpmf(g[i], a[g[i]]^2))",
        "sum(i, 0, n - 1, if(i < n - 1, d[i + 1] * x, y) * if(g[i], a[g[i] - 1] / g[i], log(2)))",
        "sum(i, 0, n - 1, if(d[i] > 0, x * log(d[i]), 0) + if(x < d[i], y, x^2))",
        "sum(i, 0, n - 1, sin(sum(j, 0, g[i] - 1, a[j] * d[i] * cos(y + i))) * x)",
        "sum(i, 0, 69, sum(j, i + 1, 69, 1 / (1 + gap(i, j)^2) + gap(j, i - i)))",
        "sum(i, 0, 69, x * sum(j, 0, g[i], sin(sum(k, j, 2 * g[i], a[k % 5] * (y + d[i])))))",
        "sum(i, 0, n - 1, (d[i] * x - sum(j, 0, n - 1, a[g[j]]) / n)^2)",
        "logaddexp(sum(i, 0, n - 1, x * d[i]), sum(i, 0, n - 1, tanh(y + d[i] * total)))",
        "sum(k, 0, 2, sqrt(sum(i, k, n - 1, (a[k] - d[i])^2)))",
        "sum(i, 0, n - 1, prod(j, 1, g[i], a[j] + d[i]) + sum(j, 1, g[i], d[i - 1 + (i == 0)]))",
        "sum(i, 0, n - 1, sum(j, 1, (i > 0) * 2, x * d[i - 1]) + x^g[i] + 2^g[i] * y)",
        "sum(i, 0, n - 1, x) + sum(i, 0, n - 1, d[i]) * y + sum(i, 0, n - 1, a[1 + 0 * i])",
        "sum(i, 0, n - 1, x + y + sum(j, 0, 5, a[sum(k, 0, 2, g[i] * (k == 1))] * j))"
      })
  void loopsAgreeWithSumsThatAreWrittenOut(String text) {
    compare(text);
  }

  @Property(tries = 40, seed = "1")
  void randomLoopsAgreeToo(@ForAll long seed) {
    compare("sum(i, 0, 69, " + grow(new Random(seed), 3, "i") + ")");
  }

  private static String grow(Random random, int depth, String indices) {
    String i = "" + indices.charAt(random.nextInt(indices.length()));
    if (depth == 0) {
      String[] leaves = {"x", "y", "d[I]", "a[g[I]]", "g[I]", "total", "gap(I, 3)", "0.5"};
      return leaves[random.nextInt(leaves.length)].replace("I", i);
    }
    String next = "" + (char) ('i' + indices.length());
    String[] rules = {
      "(A + B)",
      "A * cos(B)",
      "sin(A)",
      "max(A, B)",
      "if(g[I] > 1, A, B)",
      "exp(-(A)^2)",
      "sum(J, 1, g[I], C)",
      "sum(J, 0, 1, C)",
      "prod(J, 2, g[I], cos(C))"
    };
    return rules[random.nextInt(rules.length)]
        .replace("I", i)
        .replace("J", next)
        .replace("A", grow(random, depth - 1, indices))
        .replace("B", grow(random, depth - 1, indices))
        .replace("C", grow(random, depth - 1, indices + next));
  }

  private static void compare(String text) {
    double[] point = new Random(2).doubles(7, -1, 1).toArray();
    Model unrolled = complete(ExpressionModel.builder(formula("-(" + text + ")")));
    Model.Measurement expected = unrolled.measure(point);
    Evaluator evaluator = complete(ExpressionModel.ofLikelihood(formula(text))).newEvaluator();
    // Nothing may be left over from an earlier position.
    evaluate(evaluator, new double[7]);
    Batch batch = evaluate(evaluator, point);
    double[] observed = Lanes.rows(8);
    evaluator.observe(batch, observed);
    double tolerance = 1e-11 * (100 + Math.abs(expected.total()));
    assertThat(batch.energy[0]).as(text).isFinite().isCloseTo(expected.total(), within(tolerance));
    assertThat(firstLane(batch.gradient))
        .as(text)
        .containsExactly(expected.gradient(), within(tolerance));
    assertThat(firstLane(observed)[7]).isEqualTo(2 * batch.energy[0]);
  }

  private static Model complete(ExpressionBuilder builder) {
    return builder
        .coordinate(Coordinate.scalar("", "x"))
        .coordinate(Coordinate.scalar("", "y"))
        .coordinate(Coordinate.array("", "a", 5))
        .parameter("", "n", N)
        .parameter("", "d", new Random(1).doubles(N, -2, 2).toArray())
        .parameter("", "g", new Random(1).ints(N, 0, 5).asDoubleStream().toArray())
        .definition("gap(p, q)", formula("a[g[p]] * d[p] - a[g[q]]"))
        .definition("total", formula("sum(i, 0, 69, cos(a[g[i]] * i)) / 70"))
        .observable("twice", formula("2 * energy"))
        .build();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          sum(i, 0, n, d[i]); column 16: 'd' has indices 0 to 149, not 150. Here i = 150.
          sum(i, 0, 99, if(i > 7, a[i], 0)); 'a' has indices 0 to 4, not 8. Here i = 8.
          sum(i, 0, 99, sum(j, i, 2 * i, d[j])); not 150. Here i = 75, j = 150.
          sum(i, 0, 99, gap(i, 2 * i)); 'g' has indices 0 to 149, not 150. Here p = 75, q = 150.
          sum(i, 0, 99, d[i / 2]); must be a whole number, not 0.5. Here i = 1.
          sum(i, 0, 99, d[i + x]); an index cannot depend on the coordinates
          sum(i, 0, 99, x * log(50 - i)); 'log' is undefined for these numbers. Here i = 51.
          sum(i, 1, 1e5, sum(j, 1, 1e5, (x + i) * j)); at most 10000000 terms
          """)
  void errorsSayInWhichIteration(String text, String message) {
    assertThatThrownBy(() -> complete(ExpressionModel.ofLikelihood(formula(text))))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aGapInTheDataMattersOnlyWhereItIsRead() {
    String csv =
        IntStream.range(0, 100)
            .mapToObj(i -> i == 70 ? "0," : "1," + i)
            .collect(Collectors.joining("\n", "seen,v\n", ""));
    DataTable table = DataTable.read("d.csv", csv.getBytes(UTF_8));
    Model model =
        Models.builder("sum(i, 0, rows - 1, if(seen[i], x * v[i], 0))").data(table).build();
    assertThat(model.measure(new double[5]).gradient()[0]).isEqualTo(4950 - 70);
    assertThatThrownBy(Models.builder("sum(i, 0, rows - 1, x * v[i])").data(table)::build)
        .hasMessageStartingWith("d.csv:72: column 'v': the value is missing");
  }

  /** Σ i = n (n + 1) / 2. */
  @Test
  void anEnergyTooLongToWriteOutBecomesALoop() {
    Model.Measurement measured = Models.at("sum(i, 1, 1100000, (x + i) * y)", 3, 2);
    double total = 1_100_000 * (3 + 1_100_001 / 2.0);
    assertThat(measured.total()).isEqualTo(2 * total);
    assertThat(measured.gradient()).containsExactly(2_200_000, total, 0, 0, 0);
  }

  @Test
  void theChecksOnUSeeIntoLoops() {
    ExpressionBuilder ragged =
        ExpressionModel.ofLikelihood(formula("0"))
            .untempered(
                formula("y^2 + sum(i, 0, 99, sum(j, 0, g[i] - 1, (a[j] - x * i)^2)) + x^2"));
    assertThat(complete(ragged).improperCoordinate()).contains("a[4]");
  }
}
