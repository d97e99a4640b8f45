package isst.input;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The first lines of a data file that are not blank, as one delimiter splits them. */
final class FirstRows {
  private static final int MAX_ROWS = 200;
  private static final int MAX_MARKED = 20_000;

  private final char delimiter;
  private final List<CsvRow> rows = new ArrayList<>();
  private final List<CsvRow> marked = new ArrayList<>();
  private final boolean hasMarkedLabels;
  private final int[] numeric;
  private @Nullable InputException fault;

  FirstRows(String file, String text, char delimiter) {
    this.delimiter = delimiter;
    try {
      RowReader.readAll(file, text, delimiter, this::add);
    } catch (InputException misquoted) {
      // Valid quoting can look malformed under the wrong delimiter, so keep the rows read so far.
      fault = misquoted;
    }
    List<CsvRow> labelled =
        rows.stream().anyMatch(CsvRow::hasNumber)
            ? List.of()
            : marked.stream()
                .filter(row -> !Comments.isCertain(row) && row.hasNumber())
                .limit(MAX_ROWS)
                .toList();
    hasMarkedLabels = !labelled.isEmpty();
    rows.addAll(labelled);
    rows.sort(Comparator.comparingInt(CsvRow::line));
    numeric = numericColumns(rows);
  }

  private boolean add(CsvRow row) {
    if (row.width() > 0) {
      (row.isMarked() ? marked : rows).add(row);
    }
    return rows.size() < MAX_ROWS && marked.size() < MAX_MARKED;
  }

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

  char delimiter() {
    return delimiter;
  }

  boolean isSpaced() {
    return delimiter == RowReader.SPACES;
  }

  /** The rows that are not comments. */
  List<CsvRow> rows() {
    return rows;
  }

  List<CsvRow> rowsAfter(int line) {
    return rows.stream().filter(row -> row.line() > line).toList();
  }

  /** The lines that begin as comments do. */
  List<CsvRow> marked() {
    return marked;
  }

  /** Whether every row of numbers begins with a label such as "#3", so that none is a comment. */
  boolean hasMarkedLabels() {
    return hasMarkedLabels;
  }

  /** The columns that hold more than half as many numbers as the column with the most. */
  int[] numeric() {
    return numeric;
  }

  boolean isNumeric(int column) {
    return Arrays.binarySearch(numeric, column) >= 0;
  }

  /** The error in quoting at which these rows end, if any. */
  Optional<InputException> fault() {
    return Optional.ofNullable(fault);
  }

  /** Returns the widest of the rows of data that have the most common number of cells. */
  Optional<CsvRow> typicalRow() {
    List<CsvRow> data =
        rows.stream().filter(row -> numeric.length == 0 || row.hasNumber()).toList();
    Map<Integer, Long> counts =
        data.stream()
            .collect(Collectors.groupingBy(row -> row.cells().size(), Collectors.counting()));
    return data.stream()
        .max(
            Comparator.comparingLong((CsvRow row) -> counts.getOrDefault(row.cells().size(), 0L))
                .thenComparingInt(CsvRow::width));
  }
}
