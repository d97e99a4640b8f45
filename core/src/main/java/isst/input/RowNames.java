package isst.input;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Recognises R's row names and pandas' index: a first column that has no cell in the header. */
final class RowNames {
  /** Two cells that could be one number, as in 1,5. */
  private static final Pattern DECIMAL_COMMA = Pattern.compile(",-?\\d++,\\d++(,|$)");

  private RowNames() {}

  /**
   * Whether the rows under a header begin with names. A lost title or an unquoted decimal comma
   * also leaves a header one cell short, so the first cells must be as R or pandas writes them.
   */
  static boolean areUnder(CsvRow header, FirstRows firstRows) {
    List<CsvRow> rows = firstRows.rowsAfter(header.line());
    int size = header.cells().size();
    if (rows.isEmpty()
        || (firstRows.numeric().length > 0 && rows.stream().noneMatch(CsvRow::hasNumber))
        || rows.stream().allMatch(row -> row.fits(header))
        || 2 * rows.stream().filter(row -> row.cells().size() == size + 1).count() <= rows.size()) {
      return false;
    } else if (firstRows.isSpaced() && isBlankOverFirstCell(header, rows)) {
      return true;
    } else if (rows.stream().map(row -> row.cell(0)).distinct().count() < rows.size()) {
      return false;
    }
    boolean isCount =
        IntStream.range(0, rows.size())
            .allMatch(i -> rows.get(i).cell(0).equals(Integer.toString(i + 1)));
    if (rows.stream().allMatch(row -> row.text().startsWith("\""))) {
      return isCount
          || firstRows.delimiter() != ','
          || !rows.stream().allMatch(row -> DECIMAL_COMMA.matcher(row.text()).find());
    }
    return Character.isWhitespace(firstRows.delimiter())
        && size > 1
        && rows.size() > 1
        && (isCount || rows.stream().allMatch(row -> Cells.isText(row.cell(0))));
  }

  /** Whether the rows are aligned with a header that has only spaces above their first cells. */
  static boolean isBlankOverFirstCell(CsvRow header, List<CsvRow> rows) {
    int indent = header.text().length() - header.text().stripLeading().length();
    return rows.stream().anyMatch(row -> row.text().length() == header.text().length())
        && rows.stream()
            .allMatch(row -> row.text().startsWith(row.cell(0)) && row.cell(0).length() < indent);
  }
}
