package isst.model.expression;

import static isst.model.expression.Models.evaluate;
import static isst.model.expression.Models.formula;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import isst.model.Batch;
import isst.model.Evaluator;
import isst.model.Model;
import isst.model.compiler.Kernels;
import isst.model.prior.Family;
import isst.model.prior.Law;
import isst.simd.Lanes;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Compares compiled formulas with mpmath, at 70 digits or more. The table is written by {@code
 * reference/distributions/tabulate.py} in the test resources.
 */
class ReferenceValuesTest {
  private static final double TOLERANCE = 1e-10;

  /** The vector exp gives zero below this, so smaller errors do not count. */
  private static final double UNDERFLOW = 1e-306;

  private static final Map<String, List<Row>> TABLE = new TreeMap<>();

  private record Row(String name, double[] arguments, double value, double[] gradient) {
    static Row parse(String line) {
      String[] cells = line.split(",", -1);
      double[] numbers = Arrays.stream(cells).skip(1).mapToDouble(Double::parseDouble).toArray();
      int count = numbers.length / 2;
      return new Row(
          cells[0],
          Arrays.copyOf(numbers, count),
          numbers[count],
          Arrays.copyOfRange(numbers, count + 1, numbers.length));
    }

    String call(IntFunction<String> argument) {
      return IntStream.range(0, arguments.length)
          .mapToObj(argument)
          .collect(joining(", ", name + "(", ")"));
    }
  }

  private final List<String> errors = new ArrayList<>();

  @BeforeAll
  static void readTable() throws IOException {
    String path = "/reference/distributions/values.csv";
    try (InputStream in = requireNonNull(ReferenceValuesTest.class.getResourceAsStream(path))) {
      TABLE.putAll(
          new String(in.readAllBytes(), UTF_8)
              .lines()
              .map(Row::parse)
              .collect(groupingBy(Row::name)));
    }
  }

  static Set<String> names() {
    return TABLE.keySet();
  }

  @Test
  void everyLawIsInTheTable() {
    for (Law law : Law.all()) {
      for (String suffix :
          law instanceof Family ? List.of("_lpdf", "_lcdf", "_lccdf") : List.of("_lpmf")) {
        assertThat(names()).contains(law.formulaName() + suffix);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("names")
  void ofCoordinatesInScalarAndVectorCode(String name) {
    List<Row> rows = requireNonNull(TABLE.get(name));
    Model model = Kernels.cold(builder(rows.get(0), i -> "a[" + i + "]")::build);
    Evaluator scalar = model.newEvaluator();
    List<Batch> batches = rows.stream().map(row -> evaluate(scalar, row.arguments)).toList();
    Evaluator vector = Kernels.withVectors(model);
    for (int i = 0; i < rows.size(); i++) {
      compare(rows.get(i), batches.get(i), 0, 0);
      Batch again = evaluate(vector, rows.get(i).arguments);
      assertThat(again.energy).isEqualTo(batches.get(i).energy);
      assertThat(again.gradient).isEqualTo(batches.get(i).gradient);
    }
    assertThat(errors).isEmpty();
  }

  /** Constants fold, and choose between the forms of a function as the model is compiled. */
  @ParameterizedTest
  @MethodSource("names")
  void ofConstants(String name) {
    for (Row row : requireNonNull(TABLE.get(name))) {
      Model model = builder(row, i -> "(" + row.arguments[i] + ")").build();
      check(row, "value", model.measure(row.arguments).total(), row.value);
    }
    assertThat(errors).isEmpty();
  }

  /** The leading arguments are columns in a loop, and a coordinate picks the row that counts. */
  @ParameterizedTest
  @MethodSource("names")
  void ofDataAndCoordinates(String name) {
    List<Row> rows = requireNonNull(TABLE.get(name));
    for (int from = 0; from < rows.size(); from += Lanes.COUNT) {
      for (int columns = 1; columns < rows.get(0).arguments.length; columns++) {
        compareInLoop(rows.subList(from, Math.min(rows.size(), from + Lanes.COUNT)), columns);
      }
    }
    assertThat(errors).isEmpty();
  }

  private void compareInLoop(List<Row> rows, int columns) {
    int count = rows.get(0).arguments.length;
    String term = rows.get(0).call(k -> k < columns ? "c" + k + "[i % n]" : "a[" + k + "]");
    ExpressionBuilder builder =
        ExpressionModel.ofLikelihood(formula("-sum(i, 0, 32, if(i == pick, " + term + ", 0))"))
            .coordinate(Coordinate.array("", "a", count, 0))
            .coordinate(Coordinate.scalar("", "pick", 0))
            .parameter("", "n", rows.size());
    for (int k : IntStream.range(0, columns).toArray()) {
      builder.parameter("", "c" + k, rows.stream().mapToDouble(r -> r.arguments[k]).toArray());
    }
    Batch batch = new Batch(count + 1);
    for (int lane = 0; lane < rows.size(); lane++) {
      Lanes.set(batch.position, lane, rows.get(lane).arguments);
      batch.position[Lanes.at(count, lane)] = lane;
    }
    builder.build().newEvaluator().evaluate(batch);
    for (int lane = 0; lane < rows.size(); lane++) {
      compare(rows.get(lane), batch, lane, columns);
    }
  }

  private static ExpressionBuilder builder(Row row, IntFunction<String> argument) {
    return ExpressionModel.builder(formula(row.call(argument)))
        .coordinate(Coordinate.array("", "a", row.arguments.length, 0));
  }

  private void compare(Row row, Batch batch, int lane, int firstCoordinate) {
    check(row, "value", batch.energy[lane], row.value);
    // A log tail that has underflowed to zero has lost its slopes too.
    boolean hasUnderflowed = row.name.endsWith("cdf") && Math.abs(row.value) < UNDERFLOW;
    for (int k = firstCoordinate; k < row.arguments.length && !hasUnderflowed; k++) {
      if (!Double.isNaN(row.gradient[k])) {
        check(row, "slope " + k, batch.gradient[Lanes.at(k, lane)], row.gradient[k]);
      }
    }
  }

  private void check(Row row, String what, double actual, double expected) {
    double error = Math.abs(actual - expected);
    if (actual != expected
        && !(error - UNDERFLOW <= TOLERANCE * Math.min(Math.abs(expected), Double.MAX_VALUE))) {
      errors.add(
          "%s %s: %s, not %s%n"
              .formatted(row.call(k -> "" + row.arguments[k]), what, actual, expected));
    }
  }
}
