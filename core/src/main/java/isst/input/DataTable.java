package isst.input;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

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
  private final DecimalMarks marks;

  /** Where the columns are named: as the prefix of an error, and as the subject of a sentence. */
  private final String headerPlace;

  private final String headerSubject;
  private final List<Column> columns = new ArrayList<>();
  private final List<CellBuffer> buffers = new ArrayList<>();
  private final Map<String, Column> byName = new LinkedHashMap<>();

  /** The line on which each row starts. */
  private int[] lines = new int[16];

  private int rows;

  private DataTable(String file, String text) {
    this.file = file;
    CsvLayout layout = CsvLayout.of(file, text);
    headerPlace = file + ":" + layout.header().line();
    headerSubject = "Line " + layout.header().line() + " of " + file;
    if (layout.header().cells().size() > MAX_COLUMNS) {
      throw headerError("a data file may have at most " + MAX_COLUMNS + " columns.");
    }
    for (String title : layout.header().cells().subList(0, layout.header().width())) {
      CellBuffer buffer = new CellBuffer();
      buffers.add(buffer);
      Column column = new Column(this, title, buffer::get);
      columns.add(column);
      Column earlier = byName.putIfAbsent(nameOf(title), column);
      if (earlier != null) {
        earlier.markRepeated();
      }
    }
    byName.remove("");
    CsvRow.readAll(file, text, layout.delimiter(), row -> add(layout.header(), row));
    refuseSummaryRow();
    marks = new DecimalMarks(columns, rows, layout.delimiter() == ';');
  }

  /**
   * Creates a table of columns that are in memory. They must be of equal length, and finite except
   * where a NaN marks a missing value.
   *
   * @param label the prefix of an error about them
   */
  public DataTable(String label, Map<String, double[]> values) {
    file = label;
    marks = new DecimalMarks(columns, 0, false);
    headerPlace = label;
    headerSubject = "The data";
    for (Map.Entry<String, double[]> each : values.entrySet()) {
      byName.put(each.getKey(), new Column(this, each.getKey(), each.getValue()));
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
  static String nameOf(String title) {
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
      buffers.get(k).add(row.cell(k));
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

  /** Returns where a row is, as the prefix of an error. */
  String placeOf(int row) {
    return buffers.isEmpty() ? file + ", row " + row : file + ":" + lines[row];
  }

  Decimal decimalOf(Column column) {
    return marks.of(column);
  }
}
