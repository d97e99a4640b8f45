package isst.input;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a CSV file, as spreadsheets save it. A cell must be numeric only if it is read, so
 * a file may hold text and gaps that no formula uses. Not thread-safe.
 */
public final class DataTable {
  private static final int MAX_COLUMNS = 10_000;
  private static final int MAX_LISTED = 20;
  private static final Pattern SUMMARY =
      Pattern.compile("(?i)(grand )?(totals?|sum|mean|average):?");

  private final String file;
  private final boolean semicolons;

  /** Where the columns are named: as the prefix of an error, and as the subject of a sentence. */
  private final String headerPlace;

  private final String headerSubject;
  private final List<Column> columns = new ArrayList<>();
  private final Map<String, Column> byName = new LinkedHashMap<>();

  /** The line on which each row starts. */
  private int[] lines = new int[16];

  private int rows;

  private DataTable(String file, String text) {
    this.file = file;
    CsvLayout layout = CsvLayout.of(file, text);
    semicolons = layout.delimiter() == ';';
    headerPlace = file + ":" + layout.header().line();
    headerSubject = "Line " + layout.header().line() + " of " + file;
    if (layout.header().cells().size() > MAX_COLUMNS) {
      throw headerError("a data file may have at most " + MAX_COLUMNS + " columns.");
    }
    for (String title : layout.header().cells().subList(0, layout.header().width())) {
      Column column = new Column(title);
      columns.add(column);
      Column earlier = byName.putIfAbsent(nameOf(title), column);
      if (earlier != null) {
        earlier.isRepeated = true;
      }
    }
    byName.remove("");
    CsvRow.readAll(file, text, layout.delimiter(), row -> add(layout.header(), row));
    refuseSummaryRow();
  }

  /**
   * Creates a table of columns that are in memory. They must be finite, and of equal length.
   *
   * @param label the prefix of an error about them
   */
  public DataTable(String label, Map<String, double[]> values) {
    file = label;
    semicolons = false;
    headerPlace = label;
    headerSubject = "The data";
    for (Map.Entry<String, double[]> each : values.entrySet()) {
      byName.computeIfAbsent(each.getKey(), Column::new).numbers = each.getValue();
      rows = each.getValue().length;
    }
  }

  /**
   * Parses a CSV file from its bytes.
   *
   * @param file the file's name, for messages
   * @throws InputException if the file is not a valid table; the message gives the line at fault
   */
  public static DataTable read(String file, byte[] bytes) {
    if (bytes.length > 3 && bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] == 3) {
      throw InputException.at(file, 1, "this is a workbook or an archive. Save the sheet as CSV.");
    }
    return new DataTable(file, Text.decode(bytes));
  }

  /** Returns the name by which formulas know a column: "Height (m)" is Height_m. */
  private static String nameOf(String title) {
    String name =
        Normalizer.normalize(title, Normalizer.Form.NFC)
            .replaceAll("^[^\\p{L}\\p{Nd}_]+|[^\\p{L}\\p{Nd}_]+$", "")
            .replaceAll("[^\\p{L}\\p{Nd}_]+", "_");
    return !name.isEmpty() && Character.isDigit(name.codePointAt(0)) ? "_" + name : name;
  }

  private boolean add(CsvRow header, CsvRow row) {
    if (row.line() <= header.line()) {
      return true;
    }
    if (row.width() > header.cells().size() || row.cells().size() < header.width()) {
      throw InputException.at(
          file,
          row.line(),
          "expected %d cells, as in the header on line %d, but found %d."
              .formatted(header.width(), header.line(), row.cells().size()));
    }
    lines = ensureCapacity(lines, rows);
    lines[rows] = row.line();
    for (int k = 0; k < columns.size(); k++) {
      columns.get(k).add(row.cell(k));
    }
    rows++;
    return true;
  }

  /** Rejects a last row with a label such as "Total", which would otherwise be read as data. */
  private void refuseSummaryRow() {
    for (Column column : columns) {
      String last = column.cell(rows - 1);
      if (SUMMARY.matcher(last).matches()
          && IntStream.range(0, rows - 1).noneMatch(row -> column.cell(row).equals(last))) {
        throw InputException.at(
            file,
            lines[rows - 1],
            "the last row is labelled %s, so it seems to sum up the data. Delete it, or change the label."
                .formatted(Text.quote(last)));
      }
    }
  }

  private static int[] ensureCapacity(int[] array, int index) {
    return index < array.length ? array : Arrays.copyOf(array, 2 * index);
  }

  /** The number of rows of data. */
  public int rows() {
    return rows;
  }

  /** The columns' names, in the file's order. */
  public Set<String> names() {
    return byName.keySet();
  }

  /** Returns the column that has one of the {@link #names}. */
  public Column column(String name) {
    Column column = byName.get(name);
    if (column == null) {
      throw new IllegalArgumentException(name);
    }
    return column;
  }

  /** Returns a sentence that lists the columns. */
  public String describeColumns() {
    return "%s names the columns %s%s."
        .formatted(
            headerSubject,
            names().stream().limit(MAX_LISTED).map(Text::quote).collect(Collectors.joining(", ")),
            names().size() > MAX_LISTED ? " and more" : "");
  }

  /** Returns an error at the line that names the columns. */
  public InputException headerError(String reason) {
    return new InputException(headerPlace + ": " + reason);
  }

  /** One column. Its cells share one buffer, because a String for each could fill the heap. */
  public final class Column {
    private final String title;
    private final StringBuilder text = new StringBuilder();
    private int[] ends = new int[16];
    private boolean isRepeated;

    /**
     * The parsed cells, with NaN where a cell is not a number. Null until the column is first read.
     */
    private double @Nullable [] numbers;

    private Column(String title) {
      this.title = title;
    }

    private void add(String cell) {
      ends = ensureCapacity(ends, rows);
      ends[rows] = text.append(cell).length();
    }

    private String cell(int row) {
      return text.substring(row == 0 ? 0 : ends[row - 1], ends[row]);
    }

    /**
     * Returns the number in a row, counted from 0.
     *
     * @throws InputException if the cell is not a number, or its decimal mark is ambiguous
     */
    public double number(int row) {
      if (numbers == null) {
        if (isRepeated) {
          throw headerError("two columns are named " + Text.quote(nameOf(title)) + ". Rename one.");
        }
        numbers = parse();
      }
      if (!Double.isNaN(numbers[row])) {
        return numbers[row];
      } else if (Decimal.isMissing(cell(row))) {
        throw error(row, "the value is missing. Fill it in, or delete the row.");
      }
      String found = Text.quote(cell(row));
      throw error(
          row,
          Decimal.isNumber(cell(row))
              ? found + " has a different decimal mark from other cells."
              : "expected a number, but found " + found + ".");
    }

    private double[] parse() {
      double[] values = new double[rows];
      Decimal decimal = decimal();
      Arrays.setAll(values, row -> decimal.parse(cell(row)));
      return values;
    }

    /**
     * Chooses the decimal mark from this column's cells if possible, then from the other columns,
     * and last from the delimiter: files with semicolons usually have decimal commas.
     */
    private Decimal decimal() {
      Decimal own = inferredMark();
      if (own != null) {
        return own;
      }
      int ambiguous = IntStream.range(0, rows).filter(this::isAmbiguous).findFirst().orElse(-1);
      if (ambiguous < 0) {
        return Decimal.POINT;
      }
      Set<Decimal> others = EnumSet.noneOf(Decimal.class);
      for (Column other : columns) {
        Decimal used = other.inferredMark();
        if (used != null) {
          others.add(used);
        }
      }
      if (others.size() == 1) {
        return others.iterator().next();
      }
      if (text.indexOf(semicolons ? "." : ",") < 0 && (!semicolons || columns.size() > 1)) {
        return semicolons ? Decimal.COMMA : Decimal.POINT;
      }
      String cell = cell(ambiguous);
      throw error(
          ambiguous,
          "%s could be %s or %s. Save the numbers with no thousands separator. If this is a decimal mark, show a fourth digit after it."
              .formatted(
                  Text.quote(cell),
                  Text.round(Decimal.POINT.parse(cell), 15),
                  Text.round(Decimal.COMMA.parse(cell), 15)));
    }

    /**
     * Returns the decimal mark of the first cell that parses with only one of the marks, or null.
     */
    private @Nullable Decimal inferredMark() {
      if (text.indexOf(".") < 0 && text.indexOf(",") < 0) {
        return null;
      }
      for (int row = 0; row < rows; row++) {
        boolean point = !Double.isNaN(Decimal.POINT.parse(cell(row)));
        boolean comma = !Double.isNaN(Decimal.COMMA.parse(cell(row)));
        if (point != comma) {
          return point ? Decimal.POINT : Decimal.COMMA;
        }
      }
      return null;
    }

    private boolean isAmbiguous(int row) {
      String cell = cell(row);
      return (cell.contains(".") || cell.contains(",")) && Decimal.isNumber(cell);
    }

    private InputException error(int row, String reason) {
      return InputException.at(file, lines[row], "column " + Text.quote(title) + ": " + reason);
    }
  }
}
