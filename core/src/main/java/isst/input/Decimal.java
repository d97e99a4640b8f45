package isst.input;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** The two ways in which spreadsheets write numbers: 1,234.5 and 1.234,5. */
enum Decimal {
  POINT('.', ','),
  COMMA(',', '.');

  private static final Set<String> MISSING =
      Set.of("", "na", "n/a", "#n/a", "nan", "null", "none", "-", ".", "?", "<na>", "--", "–", "—");

  /** A cell with more characters than this is not a number, and skips the regular expressions. */
  private static final int MAX_LENGTH = 400;

  /** Fortran writes 1.5D+03. A point is required, so that a label such as 3d6 is not a number. */
  private static final Pattern FORTRAN = Pattern.compile("[-+]?\\d*+\\.\\d*+[dD][-+]?\\d++");

  private final char mark;
  private final Pattern plain;
  private final Pattern grouped;

  Decimal(char mark, char separator) {
    this.mark = mark;
    plain = Pattern.compile("[-+]?(\\d+([%1$c]\\d*)?|[%1$c]\\d+)([eE][-+]?\\d+)?".formatted(mark));
    grouped =
        Pattern.compile("[-+]?[1-9]\\d{0,2}([%c '’]\\d{3})+([%c]\\d*)?".formatted(separator, mark));
  }

  /** Whether a cell is a number with either decimal mark. */
  static boolean isNumber(String cell) {
    return !Double.isNaN(POINT.parse(cell)) || !Double.isNaN(COMMA.parse(cell));
  }

  /** Whether a cell is empty, or says that its value is missing. */
  static boolean isMissing(String cell) {
    return MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Returns a cell's finite value, or NaN. TRUE is 1 and FALSE is 0. */
  double parse(String cell) {
    double quick = parseShort(cell);
    if (!Double.isNaN(quick)) {
      return quick;
    } else if (cell.isEmpty() || cell.length() > MAX_LENGTH) {
      return Double.NaN;
    }
    if (Character.isLetter(cell.charAt(0))) {
      return cell.equalsIgnoreCase("true") ? 1 : cell.equalsIgnoreCase("false") ? 0 : Double.NaN;
    }
    String text = cell.replace('−', '-');
    if (FORTRAN.matcher(text).matches()) {
      text = text.replace('D', 'E').replace('d', 'E');
    }
    if (!plain.matcher(text).matches()) {
      if (!grouped.matcher(text).matches()) {
        return Double.NaN;
      }
      text = text.replaceAll("[^-\\d" + mark + "]", "");
    }
    double value = Double.parseDouble(text.replace(mark, '.'));
    return Double.isFinite(value) ? value : Double.NaN;
  }

  /**
   * Reads the usual cell, of up to 15 characters with no exponent, or returns NaN. Its digits and
   * the power of ten are exact as doubles, so their quotient is correctly rounded.
   */
  private double parseShort(String cell) {
    int first = cell.startsWith("-") ? 1 : 0;
    int marked = cell.indexOf(mark);
    if (cell.length() > 15 || cell.length() == first + (marked < 0 ? 0 : 1)) {
      return Double.NaN;
    }
    long digits = 0;
    long scale = 1;
    for (int i = first; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c >= '0' && c <= '9') {
        digits = 10 * digits + (c - '0');
        scale *= marked >= 0 && i > marked ? 10 : 1;
      } else if (i != marked) {
        return Double.NaN;
      }
    }
    return (first == 0 ? 1.0 : -1.0) * digits / scale;
  }
}
