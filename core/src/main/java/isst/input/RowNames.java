package isst.input;

import java.util.List;
import java.util.stream.IntStream;

/** Recognises R's row names and pandas' index: a first column that has no cell in the header. */
final class RowNames {
  private RowNames() {}

  /**
   * Whether the rows under a header begin with names. A lost title or an unquoted decimal comma
   * also leaves a header one cell short, so the first cells must be as R or pandas writes them.
   */
  static boolean areUnder(CsvRow header, Sample sample) {
    List<CsvRow> rows = sample.rowsAfter(header.line());
    int size = header.cells().size();
    if (rows.isEmpty()
        || (sample.numeric().length > 0 && rows.stream().noneMatch(CsvRow::hasNumber))
        || rows.stream().allMatch(row -> row.fits(header))
        || 2 * rows.stream().filter(row -> row.cells().size() == size + 1).count() <= rows.size()) {
      return false;
    } else if (sample.isSpaced() && isBlankOverFirstCell(header, rows)) {
      return true;
    } else if (rows.stream().map(row -> row.cell(0)).distinct().count() < rows.size()) {
      return false;
    } else if (rows.stream().allMatch(row -> row.text().startsWith("\""))) {
      return true;
    }
    boolean isCount =
        IntStream.range(0, rows.size())
            .allMatch(i -> rows.get(i).cell(0).equals(Integer.toString(i + 1)));
    return Character.isWhitespace(sample.delimiter())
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
