package isst.input;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In the files here, a slash ends a line. */
class DataTableTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "x,y/1,1.5/2,-2000",
        "\uFEFFx , y\r\n1, 1.5 \r\n2, -2e3\r\n",
        "x;y/1;1,5/2;-2.000,0/",
        "x;y/1;1,500/2;-2000",
        "x;y/0.5;1.500/2;-2000",
        "x\ty/1\t1,5/2\t−2\u00A0000",
        "x,y/1,\"1.5\"/2,\"-2,000\"",
        "sep=;/x;y/1;1,5/2;-2000",
        "Trees by plot/Year,2024,/,,/x,y,//1,1.5,//2,-2000,/,,//",
        "Trees/y/1,5/-2000",
        "\"\",\"y\"/\"1\",1.5/\"2\",-2000",
        "\"a; b, c\",y,x,x/\"two\nlines, \"\"quoted\"\"\",1.5,,1/oak,-2000,NA,2",
        "\"Age, years\";\"y\"/\"1\";\"1,5\"/\"2\";\"-2000\""
      })
  void readsWhatSpreadsheetsSave(String text) {
    assertThat(numbers(table(text), "y")).containsExactly(1.5, -2000);
    DataTable wide = DataTable.read("d.csv", text.replace('/', '\n').getBytes(UTF_16));
    assertThat(numbers(wide, "y")).containsExactly(1.5, -2000);
  }

  @Test
  void numbersAreRoundedAsTheJdkRoundsThem() {
    Random random = new Random(1);
    for (int trial = 0; trial < 20_000; trial++) {
      long digits = random.nextLong() >> random.nextInt(64);
      String cell = BigDecimal.valueOf(digits, random.nextInt(18)).toPlainString();
      assertThat(Decimal.COMMA.parse(cell.replace('.', ','))).isEqualTo(Double.parseDouble(cell));
    }
  }

  @Test
  void titlesBecomeNames() {
    DataTable table = table("Height (m),dose.1,2nd try,größe,%,ill/1,2,3,4,5,TRUE/1,2,3,4,5,false");
    assertThat(table.names()).containsExactly("Height_m", "dose_1", "_2nd_try", "größe", "ill");
    assertThat(numbers(table, "ill")).containsExactly(1, 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          x,y/1,2//3,/5,6 | d.csv:4: column 'y': the value is missing
          x,y/NA,NA/3,4 | d.csv:2: column 'y': the value is missing
          x,y/"a/b",2/3,4 kg | d.csv:4: column 'y': expected a number, but found '4 kg'
          x,y/1,2/3,1e999 | d.csv:3: column 'y': expected a number
          x,y/1,2/3,4,5 | d.csv:3: expected 2 cells, as in the header on line 1, but found 3
          x,z,y/1,2,3/3,4 | d.csv:3: expected 3 cells
          x,y/1,2/3,"4 | d.csv:3: a quoted cell is not closed
          x;y/1;1.234/2;5 | d.csv:2: column 'y': '1.234' could be 1.234 or 1234
          x,y/1,5/2,"1,234" | d.csv:3: column 'y': '1,234' could be 1234 or 1.234
          x;y/1;1,5/2;2.5 | d.csv:3: column 'y': '2.5' has a different decimal mark
          y,y/1,2 | d.csv:1: two columns are named 'y'
          tree,y/oak,2/ash,3/Total,5 | d.csv:4: the last row is labelled 'Total'
          1,2/3,4 | d.csv:1: expected a row that names the columns
          x,y | d.csv:1: expected a row that names the columns
          """)
  void refuses(String text, String message) {
    assertThatThrownBy(() -> numbers(table(text), "y"))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(message);
  }

  @Test
  void anyTextIsReadOrRefusedAtALine() {
    Random random = new Random(1);
    int read = 0;
    for (int trial = 0; trial < 2000; trial++) {
      StringBuilder text = new StringBuilder("x,y/1,2.5/3,4/");
      for (int edits = random.nextInt(5); edits > 0; edits--) {
        int at = random.nextInt(text.length() + 1);
        text.replace(at, at + random.nextInt(2), "" + ",;\t\"/ .-e1x\0".charAt(random.nextInt(12)));
      }
      try {
        DataTable table = table(text.toString());
        table.names().forEach(name -> numbers(table, name));
        read++;
      } catch (InputException refused) {
        assertThat(refused.getMessage()).matches("(?s)d\\.csv:\\d+: .*");
      }
    }
    assertThat(read).isBetween(400, 1800);
  }

  private static DataTable table(String text) {
    return DataTable.read("d.csv", text.replace('/', '\n').getBytes(UTF_8));
  }

  private static double[] numbers(DataTable table, String name) {
    return IntStream.range(0, table.rows()).mapToDouble(table.column(name)::number).toArray();
  }
}
