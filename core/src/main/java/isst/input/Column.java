package isst.input;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One column of a {@link DataTable}. Rows are counted from 0. Not thread-safe. */
public final class Column {
  /** What a column holds, judged from all its cells. */
  public enum Kind {
    /** At least half of the cells that are not missing are numbers. The others are errors. */
    NUMBERS,
    /** Words, such as "north" or "site 3". */
    LABELS,
    /** Text of which some may have been meant as quantities, such as "12 kg", "5%" or a date. */
    NUMBER_LIKE_LABELS
  }

  private final DataTable table;
  private final String title;
  private final IntFunction<String> cells;
  private boolean isRepeated;

  /** The parsed cells, with NaN where a cell is not a number. Null until a number is first read. */
  private double @Nullable [] numbers;

  private @Nullable Kind kind;
  private @Nullable Levels levels;

  /** The sorted levels, and each row's index among them, which is -1 if the cell is missing. */
  private static final class Levels {
    final List<String> names;
    final int[] ofRow;

    Levels(List<String> names, int[] ofRow) {
      this.names = names;
      this.ofRow = ofRow;
    }
  }

  Column(DataTable table, String title, IntFunction<String> cells) {
    this.table = table;
    this.title = title;
    this.cells = cells;
  }

  Column(DataTable table, String title, double[] values) {
    this(table, title, row -> show(values[row]));
    numbers = values;
    kind = Kind.NUMBERS;
  }

  private static String show(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  /** Returns what the column holds. This never fails, so it may be asked of unused columns. */
  public Kind kind() {
    if (kind == null) {
      kind = Cells.kindOf(IntStream.range(0, table.rows()).mapToObj(cells)::iterator);
    }
    return kind;
  }

  /** Whether a cell has no value. Among labels, words such as "none" and "-" are values. */
  public boolean isMissing(int row) {
    requireOwnName();
    if (numbers != null && !Double.isNaN(numbers[row])) {
      return false;
    }
    return kind() == Kind.NUMBERS ? Decimal.isMissing(cell(row)) : Cells.isMissingLabel(cell(row));
  }

  /**
   * Returns the number in a row.
   *
   * @throws InputException if the cell is not a number, or its decimal mark is ambiguous
   */
  public double number(int row) {
    if (numbers == null) {
      requireOwnName();
      Decimal decimal = table.decimalOf(this);
      numbers = IntStream.range(0, table.rows()).mapToDouble(i -> decimal.parse(cell(i))).toArray();
    }
    if (!Double.isNaN(numbers[row])) {
      return numbers[row];
    } else if (isMissing(row)) {
      throw missing(row);
    }
    String found = Text.quote(cell(row));
    throw error(
        row,
        Decimal.isNumber(cell(row))
            ? found + " has a different decimal mark from other cells."
            : "expected a number, but found " + found + ".");
  }

  /** Returns what a formula reads in a row: the number, or the index of a label. */
  public double value(int row) {
    if (kind() != Kind.LABELS) {
      return number(row);
    } else if (table.isGroup() && !isMissing(row)) {
      // A group that has only "yes" would read it as 0, as the others read "no".
      throw error(
          row,
          "expected a number, but found %s. Each group numbers its own labels, so they may serve only as an index. For yes and no, write 1 and 0."
              .formatted(Text.quote(cell(row))));
    }
    return level(row);
  }

  /**
   * Returns the distinct values that are not missing. Text is sorted by code point. If all are
   * numbers they are sorted by value, and each is shown as it is first written.
   */
  public List<String> levels() {
    return indexed().names;
  }

  /**
   * Returns the index of a row's value among the {@link #levels}.
   *
   * @throws InputException if the cell is missing
   */
  public int level(int row) {
    int level = indexed().ofRow[row];
    if (level < 0) {
      throw missing(row);
    }
    return level;
  }

  /** Returns an error about a cell, whose message names the file, the line and the column. */
  public InputException error(int row, String reason) {
    return new InputException(table.placeOf(row) + ": column " + Text.quote(title) + ": " + reason);
  }

  String cell(int row) {
    return cells.apply(row);
  }

  /** Returns a cell as it is, unless it is a number that was written with other marks. */
  String plainCell(int row) {
    String cell = cell(row);
    if (kind() != Kind.NUMBERS || !Decimal.isNumber(cell)) {
      return cell;
    }
    boolean isPlain = number(row) == Decimal.POINT.parse(cell) && !cell.contains(",");
    return isPlain ? cell : show(number(row));
  }

  String title() {
    return title;
  }

  void markRepeated() {
    isRepeated = true;
  }

  private void requireOwnName() {
    if (isRepeated) {
      throw table.headerError(
          "two columns are named " + Text.quote(DataTable.nameOf(title)) + ". Rename one.");
    }
  }

  private InputException missing(int row) {
    return error(
        row,
        "the value is missing. Fill it in, delete the row, or skip it with if(is_missing(%s[i]), …)."
            .formatted(DataTable.nameOf(title)));
  }

  private Levels indexed() {
    if (levels == null) {
      boolean areNumbers =
          kind() == Kind.NUMBERS
              && IntStream.range(0, table.rows())
                  .allMatch(row -> isMissing(row) || Decimal.isNumber(cell(row)));
      levels =
          areNumbers
              ? index(this::exactNumber, Comparator.<BigDecimal>naturalOrder())
              : index(cells, Column::compareCodePoints);
    }
    return levels;
  }

  /** A catalogue's codes can have more digits than a double holds. */
  private BigDecimal exactNumber(int row) {
    boolean isCode = cell(row).chars().allMatch(digit -> digit >= '0' && digit <= '9');
    return (isCode ? new BigDecimal(cell(row)) : BigDecimal.valueOf(number(row)))
        .stripTrailingZeros();
  }

  private <T> Levels index(IntFunction<T> value, Comparator<T> order) {
    Map<T, Integer> firstRows = new HashMap<>();
    int[] firstRowOf = new int[table.rows()];
    Arrays.setAll(
        firstRowOf,
        row -> isMissing(row) ? -1 : firstRows.computeIfAbsent(value.apply(row), key -> row));
    int[] sorted =
        firstRows.entrySet().stream()
            .sorted(Map.Entry.comparingByKey(order))
            .mapToInt(Map.Entry::getValue)
            .toArray();
    int[] rank = new int[table.rows()];
    for (int level = 0; level < sorted.length; level++) {
      rank[sorted[level]] = level;
    }
    return new Levels(
        IntStream.of(sorted).mapToObj(cells).toList(),
        IntStream.of(firstRowOf).map(first -> first < 0 ? -1 : rank[first]).toArray());
  }

  /** Compares as pandas does. String's own order differs for characters beyond 16 bits. */
  private static int compareCodePoints(String a, String b) {
    for (int i = 0; i < Math.min(a.length(), b.length()); i++) {
      if (a.charAt(i) != b.charAt(i)) {
        return Integer.compare(a.codePointAt(i), b.codePointAt(i));
      }
    }
    return Integer.compare(a.length(), b.length());
  }
}
