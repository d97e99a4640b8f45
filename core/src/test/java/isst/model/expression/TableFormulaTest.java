package isst.model.expression;

import static isst.model.expression.Models.formula;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import isst.input.DataTable;
import isst.input.InputException;
import isst.model.Generator;
import isst.model.Model;
import isst.model.Randomness;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Labels, gaps, matrices and integer indices, against sums that are worked out by hand. */
class TableFormulaTest {
  private static final String ROWS =
      """
      south,1,2,10,3,18-25,205
      north,NA,3,20,2.5,26-40,101
      west,5,4,30,0,18-25,205
      """;

  /** The position of a = (10, 20, 30), b = (1, 0.5), k = 2 and z = (1, 0, 2). */
  private static final double[] POINT = {10, 20, 30, 1, 0.5, 2.2, 0.9, -0.3, 2};

  /** The three rows are repeated, so that with many copies the sums are loops. */
  private static ExpressionBuilder builder(String logLikelihood, int copies) {
    String text = "g,y,x1,x2,count,age,code\n" + ROWS.repeat(copies);
    return ExpressionModel.ofLikelihood(formula(logLikelihood))
        .data(DataTable.read("d.csv", text.getBytes(StandardCharsets.UTF_8)))
        .definition("size(v)", formula("abs(v)"))
        .matrix("here", "X", List.of("x*"))
        .coordinate(Coordinate.array("here", "a", 3))
        .coordinate(Coordinate.array("here", "b", 2))
        .coordinate(Models.named("k", "discrete_range(0, 2)"))
        .coordinate(Coordinate.array("here", "z", 3).prior(formula("discrete_range(0, 2)")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a[g[i]] * x1[i]                              | 190
          levels(g) + cols(X)                          | 15
          if(is_missing(y[i]), 100, y[i] * b[0])       | 106
          dot(X[i], b)                                 | 39
          X[i, 1] * dot(b, b)                          | 75
          a[age[i]] + a[level(code[i])]                | 90
          a[z[i % 3]] * x1[i]                          | 190
          a[x1[i] > k + 1]                             | 40
          X[i, k - 1 + (k == 0)]                       | 60
          X[k, 0]                                      | 12
          if(i % 3 + k < 3, x2[i + k], 0)              | 30
          sum(j, 1, min(k, i), 0 * x1[i - j]) + k      | 6
          sum(j, 0, k - 1, a[j]) + prod(j, k, 2, a[j]) | 180
          """)
  void eachTermHasItsSum(String term, double ofThreeRows) {
    for (int copies : new int[] {1, 20}) {
      Model model = builder("sum(i, 0, rows - 1, %s)".formatted(term), copies).build();
      Model.Measurement measured = model.measure(POINT);
      assertThat(-measured.total()).isCloseTo(copies * ofThreeRows, within(1e-9));
      for (int k = 0; k < POINT.length; k++) {
        double[] moved = POINT.clone();
        moved[k] += 1e-6;
        assertThat(measured.gradient()[k])
            .isCloseTo((model.measure(moved).total() - measured.total()) / 1e-6, within(0.01));
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          poisson_lpmf(count[i], exp(b[0]))       | d.csv:3: column 'count': argument 1 of poisson_lpmf must be a whole number
          lognormal_lpdf(2 * count[i], b[0], 1)   | d.csv:4: column 'count'
          normal_lpdf(x1[i], b[0], count[i])      | d.csv:4: column 'count': argument 3
          binomial_lpmf(x2[i], x1[i], 0.5) + b[0] | d.csv:2: column 'x2'
          poisson_lpmf(X[i, 0] / 2, exp(b[0]))    | d.csv:3: column 'x1'
          poisson_lpmf(size(count[i]), exp(b[0])) | d.csv:3: column 'count'
          weibull_lpdf(count[i], exp(b[0]), 1)    | d.csv:4: column 'count': argument 1 of weibull_lpdf must be above zero
          beta_lpdf(x1[i] / 4, 2, exp(b[0]))      | d.csv:4: column 'x1'
          a[age[i] > 1]                           | d.csv:2: column 'age': expected a number
          a[code[i]]                              | write level(code[i])
          g[i] == 'north'                         | Formulas have no text
          y[i] * b[0]                             | d.csv:3: column 'y': the value is missing
          age[i] * b[0]                           | d.csv:2: column 'age': expected a number
          b[z[i % 3]]                             | 'b' has indices 0 to 1, but this one can be 2
          a[k / 2]                                | an index cannot depend on the coordinates
          dot(X[i], a)                            | dot needs equal lengths, not 2 and 3
          X[i]                                    | is a matrix
          X[i, 2]                                 | 'X' has indices 0 to 1, not 2
          is_missing(a[0])                        | where y is a column of the data
          normal_rng(0, 1)                        | only in observe.generated
          """)
  void aFaultIsNamedWithItsPlace(String term, String message) {
    for (int copies : new int[] {1, 20}) {
      assertThatThrownBy(builder("sum(i, 0, rows - 1, %s)".formatted(term), copies)::build)
          .isInstanceOf(InputException.class)
          .hasMessageContaining(message);
    }
  }

  @Test
  void dataThatOnlyOneComponentOfAMixtureCanTakeAreNoFault() {
    String term = "logaddexp(lognormal_lpdf(count[i], b[0], 1), normal_lpdf(count[i], 0, 1))";
    assertThat(builder("sum(i, 0, rows - 1, %s)".formatted(term), 1).build().measure(POINT).total())
        .isFinite();
  }

  @Test
  void aColumnThatIsOutOfRangeDoesNotReadTheNextRow() {
    assertThat(builder("X[0, abs(k)]", 1).build().measure(POINT).total()).isNotFinite();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2 * g[i] * b[0]                | 1
          normal_lpdf(g[i], b[0], 1)     | 1
          (g[i] == 1) * b[0] + a[g[i]]   | 0
          a[g[i]] + level(g[i]) * b[0]   | 0
          a[abs(g[i] - k)]               | 0
          """)
  void labelsThatAreUsedAsQuantitiesGetANote(String term, int notes) {
    for (int copies : new int[] {1, 20}) {
      assertThat(builder("sum(i, 0, rows - 1, %s)".formatted(term), copies).build().notes())
          .hasSize(notes)
          .allMatch(note -> note.contains("'g' holds labels"));
    }
  }

  /** The second table has chromosomes, whose order as text is 1, 10, 2, X. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Run,Pendulum¶L,T¶3,2                       | L[0] * Pendulum[0]            | 6
          chr¶2¶10¶X¶1                               | levels(chr) * level(chr[0])   | 8
          '# time flux err¶# source: my own¶1 2 3'   | flux[0]                       | 2
          """)
  void aTableThatCanBeReadInTwoWays(String text, String value, double expected) {
    byte[] bytes = text.replace('¶', '\n').getBytes(StandardCharsets.UTF_8);
    Model model =
        ExpressionModel.builder(formula("x * " + value))
            .data(DataTable.read("d.csv", bytes))
            .coordinate(Coordinate.scalar("", "x", 0))
            .build();
    assertThat(model.measure(new double[] {1}).total()).isEqualTo(expected);
  }

  @Test
  void aLengthIsAFormulaThatMayHaveLabels() {
    ExpressionBuilder builder = builder("0", 1).parameter("", "L", 4);
    assertThat(builder.length(formula("L * L + rows"))).isEqualTo(new Length(19, List.of()));
    assertThat(builder.length(formula("levels(g)")).labels())
        .containsExactly("north", "south", "west");
    assertThat(builder.length(formula("cols(X)")).labels()).containsExactly("x1", "x2");
    assertThatThrownBy(() -> builder.length(formula("L / 3"))).hasMessageContaining("whole number");
    assertThatThrownBy(() -> builder.length(formula("k"))).hasMessageContaining("a coordinate");
  }

  private static Generated array(String name, String text) {
    return new Generated(name, Optional.of(formula("rows")), formula(text));
  }

  @Test
  void generatedQuantitiesUseTheDrawAndOneAnother() {
    Generator generator =
        builder("b[0]", 20)
            .definition("noisy(m)", formula("normal_rng(m, 2)"))
            .definition("walk(t)", formula("if(t == 0, 0, walk(t - 1) + discrete_range_rng(1, 2))"))
            .build()
            .generating(
                List.of(
                    new Generated(
                        "total", Optional.empty(), formula("sum(i, 0, rows - 1, y_rep[i])")),
                    array("y_rep", "noisy(a[k])"),
                    array("path", "walk(i)")))
            .generator()
            .orElseThrow();
    assertThat(generator.inputs()).startsWith("a_0").contains("k").hasSize(9);
    assertThat(generator.predictions().get(0).observed()).startsWith(1, Double.NaN, 5);
    Randomness random = Randomness.fixed();
    double[] values = Arrays.stream(POINT).map(Math::rint).toArray();
    List<double[]> draws =
        Stream.generate(() -> generator.function().apply(values, random)).limit(2_000).toList();
    for (double[] draw : draws) {
      assertThat(draw[0]).isCloseTo(Arrays.stream(draw, 1, 61).sum(), within(1e-9));
      assertThat(IntStream.range(62, 121).mapToDouble(t -> draw[t] - draw[t - 1]).distinct())
          .containsOnly(1.0, 2.0);
    }
    // The total of 60 independent draws has the variance 240.
    double variance =
        draws.stream().mapToDouble(draw -> Math.pow(draw[0] - 1_800, 2)).average().orElseThrow();
    assertThat(variance).isCloseTo(240, within(4 * 240 * Math.sqrt(2.0 / 2_000)));
  }
}
