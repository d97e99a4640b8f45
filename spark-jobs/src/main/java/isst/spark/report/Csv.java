package isst.spark.report;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** A cursor over RFC 4180 text. It can return to a row, so a large table is never held as cells. */
final class Csv {
  /** The apostrophe that keeps a spreadsheet from running a cell as a formula. */
  private static final Pattern GUARDED = Pattern.compile("'['\\s]*[=+\\-@\\t\\r]");

  private final String text;
  private int position;

  Csv(String text) {
    this.text = text;
  }

  boolean hasNext() {
    return position < text.length();
  }

  /** Returns where the next row starts. */
  int position() {
    return position;
  }

  List<String> rowAt(int start) {
    position = start;
    return next();
  }

  List<String> next() {
    List<String> cells = new ArrayList<>();
    do {
      String cell = text.startsWith("\"", position) ? quotedCell() : plainCell();
      boolean guarded = cell.startsWith("'") && GUARDED.matcher(cell).lookingAt();
      cells.add(guarded ? cell.substring(1) : cell);
    } while (skip(','));
    skip('\r');
    skip('\n');
    return cells;
  }

  private String plainCell() {
    int start = position;
    while (hasNext() && !endsCell(text.charAt(position))) {
      position++;
    }
    return text.substring(start, position);
  }

  private static boolean endsCell(char c) {
    return c == ',' || c == '\n' || c == '\r';
  }

  private String quotedCell() {
    StringBuilder cell = new StringBuilder();
    position++;
    while (hasNext()) {
      char c = text.charAt(position++);
      if (c == '"' && !skip('"')) {
        break;
      }
      cell.append(c);
    }
    return cell.toString();
  }

  private boolean skip(char expected) {
    boolean found = hasNext() && text.charAt(position) == expected;
    if (found) {
      position++;
    }
    return found;
  }
}
