package isst.spark.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValueFactory;
import isst.ensemble.WalkerSeed;
import isst.input.InputException;
import isst.input.InputFiles;
import isst.model.Model;
import java.nio.file.Path;
import java.util.Optional;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormulaSettingsTest {
  private static final String TREES =
      """
      type = expression
      data = trees.csv
      coordinates {
        a.prior = "normal(0, 100)"
        b { length = 2, prior = "student_t(4, 0, 10)" }
        sigma { prior = "cauchy(0, 5)", lower = 0 }
      }
      log-likelihood = "sum(i, 0, rows - 1, normal_lpdf(height_m[i], a + b[0] * age[i], sigma))"
      """;

  private static final InputFiles FILES =
      file ->
          file.endsWith("trees.csv")
              ? Optional.of("kind;height (m);age;rain\noak;1,5;2;\nash;4;3;7\n".getBytes(UTF_8))
              : Optional.empty();

  private static SystemSettings read(String text) {
    return read(Hocon.parse(text, Path.of("run.conf"), FILES, doubt -> {}).root());
  }

  private static SystemSettings read(ConfigObject system) {
    return SystemSettings.read(new Section(new Value("system", system)), Optional.empty(), FILES);
  }

  /** The densities are Commons Math's. */
  @Test
  void theLikelihoodIsMinusTheEnergy() {
    double expected =
        new NormalDistribution(3, 2).logDensity(1.5) + new NormalDistribution(4, 2).logDensity(4);
    assertThat(read(TREES).model().measure(new double[] {1, 1, 0, Math.log(2)}).total())
        .isCloseTo(-expected, within(1e-13));
  }

  @Test
  void theStoredSettingsGiveTheSameModel() {
    SystemSettings first = read(TREES);
    SystemSettings again = read(ConfigValueFactory.fromMap(first.settings()));
    assertThat(again.settings()).isEqualTo(first.settings());
    assertThat(start(again.model())).isEqualTo(start(first.model())).doesNotContain(0);
  }

  private static double[] start(Model model) {
    double[] position = new double[model.dimension()];
    model.start(position, new WalkerSeed(1, 0));
    return position;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          trees.csv | tree.csv | run.conf:2: system.data: there is no file
          data = | energy = | run.conf:8: system.log-likelihood: give either energy or
          0, 5) | 0, 0) | run.conf:6: system.coordinates.sigma.prior: column 11: in cauchy(
          lower = 0 | lower = [0] | run.conf:6: system.coordinates.sigma.lower: expected text
          lower = 0 | lower = 1, upper = 0 | run.conf:6: system.coordinates.sigma: with its prior
          age[i] | rain[i] | trees.csv:2: column 'rain': the value is missing
          length = 2 | length = "rows / 4" | run.conf:5: system.coordinates.b.length: column 1: a length must be
          height_m | height | trees.csv names the columns 'kind', 'height_m', 'age', 'rain'.
          a.prior | age = 1, a.prior | 'age' is not an array. It hides the data's column
          a.prior | age = [1], a.prior | trees.csv:1: 'age' names both a column and an array
          """)
  void refuses(String from, String to, String message) {
    assertThatThrownBy(() -> read(TREES.replace(from, to)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
