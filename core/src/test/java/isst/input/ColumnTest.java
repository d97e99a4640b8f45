package isst.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColumnTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1;2;12a;<0.5;3 | NUMBERS
          NA;-;none | NUMBERS
          TRUE;false | NUMBERS
          north;site 3;A1;#3;none;Marker 2 | LABELS
          12 kg;13 kg | NUMBER_LIKE_LABELS
          5%;6% | NUMBER_LIKE_LABELS
          $3;$4 | NUMBER_LIKE_LABELS
          2024-01-02;2024-01-03 | NUMBER_LIKE_LABELS
          Jan 5, 2024;Feb 6, 2024 | NUMBER_LIKE_LABELS
          12:30;13:00 | NUMBER_LIKE_LABELS
          child;18-25 | NUMBER_LIKE_LABELS
          1st;2nd | NUMBER_LIKE_LABELS
          low;low;3 | NUMBER_LIKE_LABELS
          """)
  void theKindFollowsFromAllCells(String cells, Column.Kind kind) {
    assertThat(column(cells.split(";")).kind()).isEqualTo(kind);
  }

  @Test
  void labelsAreSortedByCodePointAndFewAreMissing() {
    Column g = column("b", "none", "NA", "😀", "ｚ", "", "B", "-", "Na", "b", "#N/A");
    assertThat(g.levels()).containsExactly("-", "B", "Na", "b", "none", "ｚ", "😀");
    assertThat(IntStream.range(0, 11).map(row -> g.isMissing(row) ? -1 : g.level(row)))
        .containsExactly(3, 4, -1, 6, 5, -1, 1, 0, 2, 3, -1);
    assertThatThrownBy(() -> g.level(2))
        .hasMessageStartingWith("d.csv:4: column 'g': the value is missing")
        .hasMessageContaining("if(is_missing(g[i]), …)");
    assertThatThrownBy(() -> g.number(1)).hasMessageContaining("but found 'none'");
  }

  @Test
  void numbersAreSortedByValue() {
    Column g = column("10", "9.0", "none", "9", "0", "-0");
    assertThat(g.levels()).containsExactly("0", "9.0", "10");
    assertThat(IntStream.range(0, 6).map(row -> g.isMissing(row) ? -1 : g.level(row)))
        .containsExactly(2, 1, -1, 1, 0, 0);
    assertThat(column("1", "2", "12a").levels()).containsExactly("1", "12a", "2");
    assertThat(column("4472832130942575873", "4472832130942575872").level(0)).isOne();
  }

  @Test
  void inMemoryANanIsMissing() {
    Column y = new DataTable("data", Map.of("y", new double[] {20, Double.NaN, 0.5})).column("y");
    assertThat(y.levels()).containsExactly("0.5", "20");
    assertThat(y.level(0)).isEqualTo(1);
    assertThat(IntStream.range(0, 3).filter(y::isMissing)).containsExactly(1);
    assertThatThrownBy(() -> y.number(1))
        .hasMessageStartingWith("data, row 1: column 'y': the value is missing");
  }

  private static Column column(String... cells) {
    StringBuilder text = new StringBuilder("x,g\n");
    for (String cell : cells) {
      text.append("1,\"").append(cell).append("\"\n");
    }
    return DataTable.read("d.csv", text.toString().getBytes(UTF_8)).column("g");
  }
}
