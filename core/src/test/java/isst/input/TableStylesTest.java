package isst.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Writes random tables as other programs do, and reads them back. */
class TableStylesTest {
  private static final List<String> LABELS =
      List.of("oak", "New York", "a, b; c", "#3", "site 7", "none");
  private static final List<String> COMMENTS =
      List.of("# note", "# 1, 2; 3", "# a,\"b", "#", "// two words");
  private static final List<String> UNITS = List.of("kg", "m/s", "[widgets]", "(K)");

  enum Style {
    CSV(",", ""),
    SEMICOLONS(";", ""),
    TABS("\t", ""),
    PANDAS_CSV(",", ""),
    R_CSV(",", "NA"),
    R_TABLE(" ", "NA"),
    NUMPY(" ", "nan"),
    FORTRAN("   ", "NaN"),
    PANDAS_TEXT("", "NaN"),
    RAGGED(" \t ", "NA");

    final String delimiter;
    final String missing;

    Style(String delimiter, String missing) {
      this.delimiter = delimiter;
      this.missing = missing;
    }
  }

  @ParameterizedTest
  @EnumSource(Style.class)
  void aTableIsReadAsItWasWritten(Style style) {
    Random random = new Random(style.name().hashCode());
    for (int trial = 0; trial < 200; trial++) {
      Object[][] values = randomTable(random, style);
      String text = write(values, style, random);
      assertThatCode(() -> check(text, values)).as(text).doesNotThrowAnyException();
    }
  }

  /** Returns rows of labels and numbers. The last row has no gap, since it would not be seen. */
  private static Object[][] randomTable(Random random, Style style) {
    int rows = 2 + random.nextInt(random.nextInt(20) == 0 ? 300 : 8);
    int columns = 1 + random.nextInt(5);
    int numeric = random.nextInt(columns);
    Object[][] values = new Object[rows][columns];
    for (int k = 0; k < columns; k++) {
      boolean isText = k != numeric && random.nextInt(3) == 0;
      for (int row = 0; row < rows; row++) {
        if (isText) {
          // pandas does not quote aligned text, so its labels can have no spaces.
          boolean isPlain = row == 0 || style == Style.PANDAS_TEXT;
          values[row][k] = isPlain ? "elm" + random.nextInt(3) : pick(LABELS, random);
        } else {
          boolean isGap = row < rows - 1 && random.nextInt(8) == 0;
          values[row][k] = isGap ? Double.NaN : (random.nextInt(2_000_000) - 500_000) / 100.0;
        }
      }
    }
    return values;
  }

  private static String write(Object[][] values, Style style, Random random) {
    boolean isR = style == Style.R_CSV || style == Style.R_TABLE;
    boolean isPandas = style == Style.PANDAS_CSV || style == Style.PANDAS_TEXT;
    List<String> names = new ArrayList<>(isPandas ? List.of("") : List.of());
    names(values).forEach(name -> names.add(isR ? '"' + name + '"' : name));
    List<String> lines = new ArrayList<>();
    lines.add((style == Style.NUMPY ? "# " : "") + join(names, style));
    if (!isR && !isPandas && random.nextBoolean()) {
      lines.add(join(names.stream().map(name -> pick(UNITS, random)).toList(), style));
    }
    for (int row = 0; row < values.length; row++) {
      List<String> cells = new ArrayList<>();
      if (isR || isPandas) {
        cells.add(isR ? "\"" + (row + 1) + "\"" : Integer.toString(row));
      }
      for (Object value : values[row]) {
        cells.add(cell(value, style));
      }
      lines.add(join(cells, style));
    }
    for (int comments = random.nextInt(3); comments > 0; comments--) {
      // Under a header that is itself a comment, another comment could be the header.
      int at = random.nextInt(lines.size() + 1);
      lines.add(style == Style.NUMPY && at < lines.size() ? 0 : at, pick(COMMENTS, random));
    }
    return String.join(random.nextBoolean() ? "\n" : "\r\n", lines)
        + "\n".repeat(random.nextInt(3));
  }

  private static String cell(Object value, Style style) {
    if (!(value instanceof Double number)) {
      return value.toString().matches("\\w+") ? value.toString() : "\"" + value + "\"";
    } else if (number.isNaN()) {
      return style.missing;
    }
    return switch (style) {
      case NUMPY -> String.format(Locale.ROOT, "%.18e", number);
      case FORTRAN -> String.format(Locale.ROOT, "%.8E", number).replace('E', 'D');
      case SEMICOLONS -> number.toString().replace('.', ',');
      default -> BigDecimal.valueOf(number).toPlainString();
    };
  }

  private static String join(List<String> cells, Style style) {
    if (style != Style.PANDAS_TEXT) {
      return String.join(style.delimiter, cells);
    }
    StringBuilder line = new StringBuilder("%-3s".formatted(cells.get(0)));
    cells.stream().skip(1).forEach(cell -> line.append("%10s".formatted(cell)));
    return line.toString();
  }

  private static void check(String text, Object[][] values) {
    DataTable table = DataTable.read("d", text.getBytes(UTF_8));
    assertThat(table.names()).containsExactlyElementsOf(names(values));
    assertThat(table.rows()).isEqualTo(values.length);
    for (int k = 0; k < values[0].length; k++) {
      Column column = table.column("c" + k);
      for (int row = 0; row < values.length; row++) {
        if (values[row][k] instanceof String label) {
          assertThat(column.levels().get(column.level(row))).isEqualTo(label);
        } else {
          Object found = column.isMissing(row) ? Double.NaN : column.number(row);
          assertThat(found).isEqualTo(values[row][k]);
        }
      }
    }
  }

  private static List<String> names(Object[][] values) {
    return IntStream.range(0, values[0].length).mapToObj(k -> "c" + k).toList();
  }

  private static String pick(List<String> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
