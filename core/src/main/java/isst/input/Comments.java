package isst.input;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells comment lines from rows whose first cell only begins as a comment does, such as "#3". */
final class Comments {
  private static final Pattern MARKER = Pattern.compile("#++|%++|!++|;++|//++");

  /** What a spreadsheet writes in place of a value: #N/A, #DIV/0!, #NAME? and the like. */
  private static final Pattern SPREADSHEET_ERROR =
      Pattern.compile("(?i)#(N/A|NV|(DIV/0|VALUE|REF|NUM|NULL|SPILL|CALC|ERROR)!|NAME\\?)(?!\\w)");

  private static final Pattern NUMBERED_LABEL = Pattern.compile("#\\d++");

  private Comments() {}

  /** Returns the comment marker with which a line begins, or "". */
  static String markerOf(String line, char delimiter) {
    int at = 0;
    while (at < line.length()
        && (line.charAt(at) == ' ' || (line.charAt(at) == '\t' && delimiter != '\t'))) {
      at++;
    }
    if (at == line.length()
        || "#%!;/".indexOf(line.charAt(at)) < 0
        || line.charAt(at) == delimiter) {
      return "";
    }
    Matcher marker = MARKER.matcher(line).region(at, line.length());
    boolean isCell = SPREADSHEET_ERROR.matcher(line).region(at, line.length()).lookingAt();
    return !isCell && marker.lookingAt() ? marker.group() : "";
  }

  /** Whether a space follows a line's marker. That settles nothing for %, as "% fat" shows. */
  static boolean isCertain(CsvRow row) {
    int after = row.text().indexOf(row.marker()) + row.marker().length();
    return after == row.text().length()
        || (row.text().charAt(after) == ' ' && !row.marker().equals("%"));
  }

  /**
   * Whether a line under the header is a comment.
   *
   * @throws InputException if it could as well be a row of data
   */
  static boolean isComment(String file, CsvRow row, CsvLayout layout) {
    if (!row.isMarked() || isCertain(row)) {
      return row.isMarked();
    }
    FirstRows firstRows = layout.firstRows();
    CsvRow body = row.uncommented(firstRows.isSpaced());
    boolean isLikeRow =
        body.fits(layout.header())
            && (firstRows.numeric().length == 0
                || IntStream.of(firstRows.numeric())
                    .mapToObj(body::cell)
                    .anyMatch(cell -> !Cells.isText(cell) || Cells.isQuantity(cell)));
    boolean isNumbered = !firstRows.isSpaced() && NUMBERED_LABEL.matcher(row.cell(0)).matches();
    if (!isLikeRow && !isNumbered) {
      return true;
    } else if (firstRows.hasMarkedLabels()) {
      return false;
    } else if (!isNumbered && firstRows.isNumeric(0) && Decimal.isNumber(body.cell(0))) {
      return true;
    }
    throw InputException.at(
        file,
        row.line(),
        "%s could begin a comment or a row of data. Begin a comment with '# ', with the space, or put the cell in double quotes."
            .formatted(Text.quote(row.cell(0))));
  }
}
