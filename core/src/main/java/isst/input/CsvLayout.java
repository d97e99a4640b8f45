package isst.input;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The delimiter and the header of a CSV file, as inferred from its first rows. A wrong guess gives
 * wrong column names, so it leads to an error and never to wrong numbers.
 *
 * @param header the row that names the columns
 * @param score the number of numeric cells in the rows that fit the header
 */
record CsvLayout(char delimiter, CsvRow header, long score) {
  private static final int SAMPLE_ROWS = 200;

  /** Finds the delimiter and the header, which may have titles above it. */
  static CsvLayout of(String file, String text) {
    List<InputException> faults = new ArrayList<>();
    return Stream.of(',', ';', '\t', '|')
        .flatMap(delimiter -> with(delimiter, sample(file, text, delimiter, faults)).stream())
        .max(Comparator.comparingLong(CsvLayout::score))
        .orElseThrow(
            () ->
                !faults.isEmpty()
                    ? faults.get(0)
                    : InputException.at(
                        file,
                        1,
                        "expected a row that names the columns, and rows of numbers under it, with commas, semicolons or tabs between the cells."));
  }

  private static List<CsvRow> sample(
      String file, String text, char delimiter, List<InputException> faults) {
    List<CsvRow> rows = new ArrayList<>();
    try {
      CsvRow.readAll(file, text, delimiter, row -> rows.add(row) && rows.size() < SAMPLE_ROWS);
    } catch (InputException misquoted) {
      // Valid quoting can look malformed under the wrong delimiter, so keep the rows read so far.
      faults.add(misquoted);
    }
    return rows;
  }

  /**
   * Returns the layout under one delimiter. The header is the last row of names before the first
   * row of numbers.
   */
  private static Optional<CsvLayout> with(char delimiter, List<CsvRow> rows) {
    int[] numeric = numericColumns(rows);
    int header = -1;
    for (int i = 0; i < rows.size(); i++) {
      CsvRow row = rows.get(i);
      long names = IntStream.of(numeric).filter(k -> isName(row.cell(k))).count();
      long numbers = IntStream.of(numeric).filter(k -> Decimal.isNumber(row.cell(k))).count();
      boolean complete = IntStream.of(numeric).allMatch(k -> k == 0 || !row.cell(k).isEmpty());
      if (header >= 0 && numbers > 0 && numbers >= names) {
        break;
      } else if (names > 0 && (complete || 2 * names > numeric.length)) {
        header = i;
      }
    }
    if (header < 0) {
      return Optional.empty();
    }
    CsvRow names = rows.get(header);
    long score =
        rows.subList(header + 1, rows.size()).stream()
            .filter(row -> row.width() <= names.cells().size())
            .flatMap(row -> row.cells().stream())
            .filter(Decimal::isNumber)
            .count();
    return score == 0 ? Optional.empty() : Optional.of(new CsvLayout(delimiter, names, score));
  }

  /** The columns that hold at least half as many numbers as the column with the most. */
  private static int[] numericColumns(List<CsvRow> rows) {
    int[] numbers = new int[rows.stream().mapToInt(CsvRow::width).max().orElse(0)];
    for (CsvRow row : rows) {
      IntStream.range(0, row.width())
          .filter(k -> Decimal.isNumber(row.cell(k)))
          .forEach(k -> numbers[k]++);
    }
    int most = IntStream.of(numbers).max().orElse(0);
    return IntStream.range(0, numbers.length).filter(k -> 2 * numbers[k] > most).toArray();
  }

  private static boolean isName(String cell) {
    return !Decimal.isMissing(cell) && !Decimal.isNumber(cell);
  }
}
