package isst.results;

import isst.estimate.Estimate;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The contents of one CSV file. It serves only to write that file: code reads {@link Findings}.
 *
 * @param name the file's name, without ".csv"
 * @param rows each cell is a Double, a Long, a Boolean or a String
 */
public record Table(String name, List<String> columns, List<List<Object>> rows) {
  /** The last column of the summary, if anything has a label. */
  static final String LABEL = "label";

  /** Creates an empty table, to be filled by {@link #add}. */
  static Table of(String name, String... columns) {
    return new Table(name, List.of(columns), new ArrayList<>());
  }

  /**
   * Creates a table that stores no cells, and asks for a row's values each time it is read.
   *
   * @param header the columns' names, joined by commas. No observable's name contains one.
   */
  static Table view(String name, String header, int size, IntFunction<List<?>> values) {
    List<List<Object>> rows =
        new AbstractList<>() {
          @Override
          public List<Object> get(int row) {
            return cells(values.apply(row));
          }

          @Override
          public int size() {
            return size;
          }
        };
    return new Table(name, List.of(header.split(",")), rows);
  }

  /** Returns the cell for a column that this table lacks, and another point of a sweep has. */
  public Object absent(String column) {
    return name.equals("summary") && column.equals(LABEL) ? "" : Double.NaN;
  }

  Table withoutLastColumn() {
    int kept = columns.size() - 1;
    return new Table(
        name, columns.subList(0, kept), rows.stream().map(row -> row.subList(0, kept)).toList());
  }

  /** Adds a row. */
  void add(Object... values) {
    rows.add(cells(List.of(values)));
  }

  /** An estimate fills two cells. An array or a list fills one for each of its values. */
  private static List<Object> cells(List<?> values) {
    List<Object> cells = new ArrayList<>();
    for (Object value : values) {
      if (value instanceof Estimate estimate) {
        cells.add(estimate.value());
        cells.add(estimate.error());
      } else if (value instanceof double[] array) {
        Arrays.stream(array).forEach(cells::add);
      } else {
        cells.addAll(value instanceof List<?> list ? list : List.of(value));
      }
    }
    return cells;
  }
}
