package isst.input;

import java.util.ArrayList;
import java.util.List;

/**
 * A row of a data file, with white space stripped from its cells.
 *
 * @param line the line of the file on which the row starts, counted from 1
 * @param text that line, as it is written
 * @param marker the comment marker with which the line begins, or "". Its first cell includes it.
 */
record CsvRow(int line, String text, String marker, List<String> cells) {
  /** Returns a cell, which is empty if the row ends before it. */
  String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  /** The number of cells up to the last that is not empty. */
  int width() {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  /** Whether the line begins as a comment does. It may still be a header or a row of data. */
  boolean isMarked() {
    return !marker.isEmpty();
  }

  boolean hasNumber() {
    return cells.stream().anyMatch(Decimal::isNumber);
  }

  /** Whether this row has a cell for each name of a header, and nothing beyond its cells. */
  boolean fits(CsvRow header) {
    return width() <= header.cells.size() && cells.size() >= header.width();
  }

  /** Returns this row with an empty cell before the others. */
  CsvRow shifted() {
    List<String> more = new ArrayList<>(cells);
    more.add(0, "");
    return new CsvRow(line, text, marker, more);
  }

  /**
   * Returns this row without the marker in its first cell, and without a cell that was only that.
   */
  CsvRow uncommented(boolean dropsEmptyCell) {
    List<String> rest = new ArrayList<>(cells);
    rest.set(0, cell(0).substring(marker.length()).strip());
    if (dropsEmptyCell && rest.get(0).isEmpty()) {
      rest.remove(0);
    }
    return new CsvRow(line, text, marker, rest);
  }
}
