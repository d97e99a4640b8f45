package isst.input;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The columns of a data file, as spreadsheets and programs save it. A cell must be numeric only if
 * it is read, so a file may hold text and gaps that no formula uses. Not thread-safe.
 */
public final class DataTable {
  private static final int MAX_COLUMNS = 10_000;
  private static final int MAX_LISTED = 20;

  private final DecimalMarks marks;

  /** Where the columns are named: as the prefix of an error, and as the subject of a sentence. */
  private final String headerPlace;

  private final String headerSubject;
  private final String headerHint;
  private final List<Column> columns = new ArrayList<>();
  private final Map<String, Column> byName = new LinkedHashMap<>();
  private final Map<String, Column> byUnit = new LinkedHashMap<>();

  private final IntFunction<String> placeOfRow;
  private final int rows;
  private boolean isGroup;

  private DataTable(String file, String text) {
    CsvLayout layout = CsvLayout.of(file, text);
    CsvRow header = layout.header();
    headerPlace = file + ":" + header.line();
    headerSubject = "Line " + header.line() + " of " + file;
    headerHint = layout.hint();
    if (header.cells().size() > MAX_COLUMNS) {
      throw headerError("a data file may have at most " + MAX_COLUMNS + " columns.");
    }
    TableBody body = TableBody.read(file, text, layout);
    rows = body.rows();
    placeOfRow = row -> file + ":" + body.line(row);
    IntStream.range(0, header.width()).forEach(k -> add(header.cell(k), body.column(k)::get));
    CsvRow units = layout.heading().units();
    if (units != null) {
      List<String> names = units.cells().stream().map(DataTable::nameOf).toList();
      IntStream.range(0, Math.min(names.size(), columns.size()))
          .filter(k -> Collections.frequency(names, names.get(k)) == 1)
          .forEach(k -> byUnit.put(names.get(k), columns.get(k)));
    }
    marks = new DecimalMarks(columns, rows, layout.firstRows().delimiter() == ';');
    SummaryRows.refuse(this, columns);
  }

  private DataTable(String file, CellTable table) {
    marks = new DecimalMarks(columns, table.rows().size(), false);
    headerPlace = file;
    headerSubject = "The table";
    headerHint = "";
    rows = table.rows().size();
    placeOfRow =
        row -> {
          String place = table.rows().get(row).place();
          return place.isEmpty() ? "the data, row " + (row + 1) : place;
        };
    if (rows == 0 || table.titles().size() > MAX_COLUMNS) {
      throw headerError("a table must have some rows, and at most " + MAX_COLUMNS + " columns.");
    }
    IntStream.range(0, table.titles().size())
        .forEach(k -> add(table.titles().get(k), row -> table.rows().get(row).cells().get(k)));
  }

  /**
   * Creates a table of columns that are in memory. They must be of equal length, and finite except
   * where a NaN marks a missing value.
   *
   * @param label the prefix of an error about them
   */
  public DataTable(String label, Map<String, double[]> values) {
    marks = new DecimalMarks(columns, 0, false);
    headerPlace = label;
    headerSubject = "The data";
    headerHint = "";
    placeOfRow = row -> label + ", row " + row;
    rows = values.values().stream().mapToInt(column -> column.length).findFirst().orElse(0);
    for (Map.Entry<String, double[]> each : values.entrySet()) {
      byName.put(each.getKey(), new Column(this, each.getKey(), each.getValue()));
    }
  }

  /**
   * Parses a data file from its bytes.
   *
   * @param file the file's name, for messages
   * @throws InputException if the file is not a valid table; the message gives the line at fault
   */
  public static DataTable read(String file, byte[] bytes) {
    if (CellTable.isStoredIn(bytes)) {
      DataTable table = new DataTable(file, CellTable.read(file, bytes));
      table.isGroup = CellTable.isGroup(bytes);
      return table;
    } else if (bytes.length > 3 && bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] == 3) {
      throw InputException.at(file, 1, "this is a workbook or an archive. Save the sheet as CSV.");
    }
    return new DataTable(file, Text.decode(bytes));
  }

  private void add(String title, IntFunction<String> cells) {
    Column column = new Column(this, title, cells);
    columns.add(column);
    Column earlier = nameOf(title).isEmpty() ? null : byName.putIfAbsent(nameOf(title), column);
    if (earlier != null) {
      earlier.markRepeated();
    }
  }

  /** Returns the rows from one up to another, with nothing left of the file's layout. */
  public CellTable cells(int from, int to) {
    return new CellTable(
        columns.stream().map(Column::title).toList(),
        IntStream.range(from, to)
            .mapToObj(
                row ->
                    new CellTable.Row(
                        placeOf(row), columns.stream().map(each -> each.plainCell(row)).toList()))
            .toList());
  }

  /** Returns the name by which formulas know a column: "Height (m)" is Height_m. */
  static String nameOf(String title) {
    String name =
        Normalizer.normalize(title, Normalizer.Form.NFC)
            .replaceAll("^[^\\p{L}\\p{Nd}_]+|[^\\p{L}\\p{Nd}_]+$", "")
            .replaceAll("[^\\p{L}\\p{Nd}_]+", "_");
    return !name.isEmpty() && Character.isDigit(name.codePointAt(0)) ? "_" + name : name;
  }

  /** Whether the rows are one group of a larger table, and so may lack some of its labels. */
  boolean isGroup() {
    return isGroup;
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

  /** The columns by their units, since a row such as "L,T" may have been meant as the names. */
  public Map<String, Column> byUnit() {
    return byUnit;
  }

  /** Returns a sentence that lists the columns. */
  public String describeColumns() {
    return "%s names the columns %s%s.%s"
        .formatted(
            headerSubject,
            names().stream().limit(MAX_LISTED).map(Text::quote).collect(Collectors.joining(", ")),
            names().size() > MAX_LISTED ? " and more" : "",
            headerHint);
  }

  /** Returns an error at the line that names the columns. */
  public InputException headerError(String reason) {
    return new InputException(headerPlace + ": " + reason);
  }

  /** Returns where a row is, as the prefix of an error. */
  String placeOf(int row) {
    return placeOfRow.apply(row);
  }

  Decimal decimalOf(Column column) {
    return marks.of(column);
  }
}
