package isst.model.expression;

import static isst.model.expression.Models.evaluate;
import static isst.model.expression.Models.firstLane;
import static isst.model.expression.Models.formula;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import isst.input.InputException;
import isst.model.Batch;
import isst.model.Evaluator;
import isst.model.Model;
import isst.model.compiler.Kernels;
import java.util.Arrays;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Recursive definitions against plain loops in Java, and their gradients against differences. */
class RecurrenceTest {
  private static final int LONGEST = 100_000;
  private static final double[] Y = new Random(1).doubles(LONGEST, -1, 1).toArray();
  private static final double[] POINT = {0.3, -0.2, 0.5};
  private static final String MOVING_AVERAGE = "e(t) = y[t] - if(t > 0, a * e(t - 1), 0) - b";

  /** A model of a, b and c, whose definitions are written as "name = formula". */
  private static Model model(int n, String energy, String... definitions) {
    ExpressionBuilder builder =
        ExpressionModel.builder(formula(energy))
            .coordinate(Coordinate.scalar("", "a", 0))
            .coordinate(Coordinate.scalar("", "b", 0))
            .coordinate(Coordinate.scalar("", "c", 0))
            .parameter("", "n", n)
            .parameter("", "y", Arrays.copyOf(Y, n));
    for (String definition : definitions) {
      String[] sides = definition.split(" = ", 2);
      builder.definition(sides[0], formula(sides[1]));
    }
    return builder.build();
  }

  private static void compare(Model model, ToDoubleFunction<double[]> plain) {
    Evaluator evaluator = model.newEvaluator();
    // Nothing may be left over from an earlier position.
    evaluate(evaluator, 0.1, 0.1, 0.1);
    Batch batch = evaluate(evaluator, POINT);
    double expected = plain.applyAsDouble(POINT);
    assertThat(batch.energy[0]).isCloseTo(expected, within(1e-11 * (1 + Math.abs(expected))));
    for (int k = 0; k < POINT.length; k++) {
      double[] above = POINT.clone();
      double[] below = POINT.clone();
      above[k] += 1e-5;
      below[k] -= 1e-5;
      double slope = (plain.applyAsDouble(above) - plain.applyAsDouble(below)) / 2e-5;
      assertThat(firstLane(batch.gradient)[k])
          .isCloseTo(slope, within(1e-7 * (1 + Math.abs(expected) + Math.abs(slope))));
    }
  }

  private static double[] residuals(double[] p, int from, int to) {
    double[] e = new double[to - from];
    for (int t = 0; t < e.length; t++) {
      e[t] = Y[from + t] - (t > 0 ? p[0] * e[t - 1] : 0) - p[1];
    }
    return e;
  }

  private static double squares(double[] values) {
    return Arrays.stream(values).map(x -> x * x).sum();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 35, 45, 300, LONGEST})
  void aMovingAverageOfAnyLength(int n) {
    compare(
        model(n, "c * sum(i, 0, n - 1, e(i)^2)", MOVING_AVERAGE),
        p -> p[2] * squares(residuals(p, 0, n)));
  }

  /** Each is the moving average, written so that its order is hard to see. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          e(i)        | e(t) = y[t] - sum(j, 1, 1 + (c > 1), if(t >= j, a * e(t - j), 0)) - b
          e(i)        | e(t) = y[t] - sum(j, 1, min(t, 1 + (c > 1)), a * e(t - j)) - b
          e(i, 2 * a) | e(t, w) = y[t] - if(t > 0, w / 2 * e(t - 1, 2 * a), 0) - b
          e(i, -1500) | e(t, w) = y[t] - if(t > 0, a * e(t - 1, w), 0) - b
          e(i)        | e(t) = y[t] - if(t > 0, a * e(t - 1 + if(t < 0, c, 0)), 0) - b
          """)
  void theOrderOfValuesIsFoundHoweverItIsWritten(String call, String definition) {
    compare(
        model(1_200, "c * sum(i, 0, n - 1, %s^2)".formatted(call), definition),
        p -> p[2] * squares(residuals(p, 0, 1_200)));
  }

  @Test
  void aValueMayBeChosenByTheCoordinates() {
    compare(
        model(100, "sum(t, 60 + (c > 0), 60 + (c > 0), e(t))", MOVING_AVERAGE),
        p -> residuals(p, 0, 100)[61]);
  }

  /** The backward loop's first sum does not read the recurrence, and must still follow it. */
  @Test
  void aRecurrenceMayDependOnALongSum() {
    Model model =
        ExpressionModel.builder(formula("h(49)"))
            .parameter("", "y", Arrays.copyOf(Y, 50))
            .definition("b", formula("sum(i, 0, 48, z[i + 1])"))
            .definition("h(t)", formula("if(t == 0, 1, b * y[t] + z[t] * h(t - 1))"))
            .coordinate(Coordinate.array("", "z", 50))
            .build();
    double[] z = new Random(2).doubles(50, 0.5, 1).toArray();
    double b = Arrays.stream(z, 1, 50).sum();
    double h = 1;
    double slopeInB = 0;
    double before = 0;
    for (int t = 1; t < 50; t++) {
      before = h;
      h = b * Y[t] + z[t] * h;
      slopeInB = Y[t] + z[t] * slopeInB;
    }
    Model.Measurement measured = model.measure(z);
    assertThat(measured.total()).isCloseTo(h, within(1e-10));
    assertThat(measured.gradient()[49]).isCloseTo(slopeInB + before, within(1e-10));
  }

  @Test
  void aRecurrenceMayReadAnother() {
    compare(
        model(
            200,
            "sum(i, 1, n - 1, log(h(i)) + e(i)^2 / h(i)) + h(7) * e(150)",
            MOVING_AVERAGE,
            "h(t) = if(t == 1, 1, 0.2 + a * e(t - 1)^2 + c * h(t - 1))"),
        p -> {
          double[] e = residuals(p, 0, 200);
          double sum = 0;
          double h = 1;
          for (int t = 1; t < 200; t++) {
            h = t == 1 ? 1 : 0.2 + p[0] * e[t - 1] * e[t - 1] + p[2] * h;
            sum += Math.log(h) + e[t] * e[t] / h + (t == 7 ? h * e[150] : 0);
          }
          return sum;
        });
  }

  @Test
  void definitionsMayUseEachOther() {
    compare(
        model(
            150,
            "sum(i, 0, n - 1, error(i)^2)",
            "error(t) = y[t] - level(t) - trend(t)",
            "level(t) = if(t == 0, b, level(t - 1) + trend(t - 1) + a * error(t - 1))",
            "trend(t) = if(t == 0, 0, c * trend(t - 1) + 0.1 * error(t - 1))"),
        p -> {
          double level = p[1];
          double trend = 0;
          double sum = 0;
          for (int t = 0; t < 150; t++) {
            double error = Y[t] - level - trend;
            sum += error * error;
            level += trend + p[0] * error;
            trend = p[2] * trend + 0.1 * error;
          }
          return sum;
        });
  }

  /** With 33 states the sum over them is a loop within the recurrence's. */
  @ParameterizedTest
  @CsvSource({"2, 100", "3, 5", "33, 20"})
  void theForwardAlgorithm(int states, int n) {
    String last = Integer.toString(states - 1);
    compare(
        model(
            n,
            "log(sum(k, 0, %s, exp(f(n - 1, k))))".formatted(last),
            "f(t, k) = if(t == 0, 0, log(sum(j, 0, %s, exp(f(t - 1, j) - c * abs(j - k))))) - (y[t] - a * k - b)^2"
                .formatted(last)),
        p -> {
          double[] f = new double[states];
          for (int t = 0; t < n; t++) {
            double[] before = f.clone();
            for (int k = 0; k < states; k++) {
              int to = k;
              double into =
                  IntStream.range(0, states)
                      .mapToDouble(j -> Math.exp(before[j] - p[2] * Math.abs(j - to)))
                      .sum();
              f[k] = (t == 0 ? 0 : Math.log(into)) - Math.pow(Y[t] - p[0] * k - p[1], 2);
            }
          }
          return Math.log(Arrays.stream(f).map(Math::exp).sum());
        });
  }

  /**
   * The first is written out, since its argument varies with a coordinate. The second is a loop.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          E(6, b + y[i]) | E(k, M) = if(k == 0, M, newton(E(k - 1, M), M))
          E(6, i)        | E(k, i) = if(k == 0, b + y[i], newton(E(k - 1, i), b + y[i]))
          """)
  void newtonsStepsSolveKeplersEquation(String call, String definition) {
    compare(
        model(
            100,
            "sum(i, 0, n - 1, cos(%s))".formatted(call),
            definition,
            "newton(E, M) = E - (E - c * sin(E) - M) / (1 - c * cos(E))"),
        p ->
            Arrays.stream(Y, 0, 100)
                .map(
                    y -> {
                      double anomaly = 0;
                      for (int k = 0; k < 200; k++) {
                        anomaly = p[1] + y + p[2] * Math.sin(anomaly);
                      }
                      return Math.cos(anomaly);
                    })
                .sum());
  }

  @Test
  void eachSubjectOfAPanelHasItsOwnRecurrence() {
    compare(
        model(
            2_000,
            "sum(g, 0, 39, sum(t, 0, 49, e(t, g, a)^2))",
            "e(t, g, slope) = y[50 * g + t] - if(t > 0, slope * e(t - 1, g, slope), 0) - b"),
        p ->
            IntStream.range(0, 40)
                .mapToDouble(g -> squares(residuals(p, 50 * g, 50 * g + 50)))
                .sum());
  }

  @Test
  void aRecurrenceMayRunDownwardAndGiveIndices() {
    compare(
        model(
            100,
            "worth(0) * y[count(99)]",
            "worth(t) = if(t == n, b, y[t] + c * worth(t + 1))",
            "count(t) = if(t < 0, 0, count(t - 1) + (y[t] > 0))"),
        p -> {
          double worth = p[1];
          for (int t = 99; t >= 0; t--) {
            worth = Y[t] + p[2] * worth;
          }
          return worth * Y[(int) Arrays.stream(Y, 0, 100).filter(y -> y > 0).count()];
        });
  }

  /** The recurrence is asked for in pieces, with random lags, and always reads its first value. */
  @Property(tries = 25, seed = "1")
  void randomLagsAndOrdersOfUseAgree(@ForAll long seed) {
    Random random = new Random(seed);
    int n = 20 + random.nextInt(200);
    int near = 1 + random.nextInt(3);
    int far = near + random.nextInt(60);
    int single = random.nextInt(n);
    int stride = 1 + random.nextInt(3);
    int terms = 1 + random.nextInt(n / stride);
    compare(
        model(
            n,
            "x(%s) * sum(i, 0, %s, x(%s * i)^2) + sum(i, 0, n - 1, sin(x(i)))"
                .formatted(single, terms - 1, stride),
            "x(t) = y[t] + if(t == 0, b, x(0) / 9) + if(t >= %1$s, a * tanh(x(t - %1$s)), 0) + if(t >= %2$s, c * x(t - %2$s), 0)"
                .formatted(near, far)),
        p -> {
          double[] x = new double[n];
          for (int t = 0; t < n; t++) {
            x[t] =
                Y[t]
                    + (t == 0 ? p[1] : x[0] / 9)
                    + (t >= near ? p[0] * Math.tanh(x[t - near]) : 0)
                    + (t >= far ? p[2] * x[t - far] : 0);
          }
          return x[single]
                  * squares(IntStream.range(0, terms).mapToDouble(i -> x[stride * i]).toArray())
              + Arrays.stream(x).map(Math::sin).sum();
        });
  }

  @Test
  void vectorKernelsGiveTheSameBits() {
    Model model = Kernels.cold(() -> model(200, "sum(i, 0, n - 1, exp(c * e(i)))", MOVING_AVERAGE));
    Batch scalar = evaluate(model.newEvaluator(), POINT);
    Batch vector = evaluate(Kernels.withVectors(model), POINT);
    assertThat(vector.energy).isEqualTo(scalar.energy);
    assertThat(vector.gradient).isEqualTo(scalar.gradient);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          f(5)                         | f(t) = a * f(t - 1)                                | the recursion has no end
          f(5)                         | f(t) = if(t > 0, a * f(t), 1)                      | f(5) depends on itself
          f(60)                        | f(t) = if(t < 0, 0, y[t - 1] + a * f(t - 1))       | 'y' has indices 0 to 99, not -1. Here t = 0
          f(500, a)                    | f(t, x) = if(t > 0, f(t - 1, sin(x)), x)           | too deep to write out
          sum(i, 0, 99, f(a * i))      | f(x) = if(x > 0, f(x - 1), x)                      | too deep to write out
          f                            | f = a * f                                          | a definition depends on itself: f -> f
          """)
  void aRecursionThatCannotRunIsRefused(String energy, String definition, String reason) {
    assertThatThrownBy(() -> model(100, energy, definition))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(reason);
  }
}
