package isst.results;

import isst.estimate.Estimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One file of results.
 *
 * @param name the file's name, less ".csv"
 * @param rows cells are Double, Long or String
 */
public record Table(String name, List<String> columns, List<List<Object>> rows) {
  /** Creates an empty table. */
  static Table of(String name, String... columns) {
    return new Table(name, List.of(columns), new ArrayList<>());
  }

  Table withoutLastColumn() {
    int kept = columns.size() - 1;
    return new Table(
        name, columns.subList(0, kept), rows.stream().map(row -> row.subList(0, kept)).toList());
  }

  /** Adds a row. An estimate fills two cells, and an array one for each of its values. */
  void add(Object... values) {
    List<Object> cells = new ArrayList<>(columns.size());
    for (Object value : values) {
      if (value instanceof Estimate estimate) {
        cells.add(estimate.value());
        cells.add(estimate.error());
      } else if (value instanceof double[] array) {
        Arrays.stream(array).forEach(cells::add);
      } else {
        cells.add(value);
      }
    }
    rows.add(cells);
  }
}
