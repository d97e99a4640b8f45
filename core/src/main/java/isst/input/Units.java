package isst.input;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Recognises a row of units. Without this, it could not be told from a header under a title. */
final class Units {
  /** Units that are seldom the name of a column. */
  private static final Pattern SYMBOL =
      Pattern.compile(
          "[fpnuµμmckMG](m|s|g|[lL]|M|mol|Hz|Pa|bar|eV|V|A|W|J|N|K|T|cal|pc|yr|Jy|rad|Wh)"
              + "|d[lLB]|hPa|mol|Hz|Pa|bar|atm|psi|mmHg|eV|cal|pc|Jy|rad|deg[CF]?|°[CFK]?|℃|Å|Ω|[oO]hms?"
              + "|sec|hrs?|yrs?|ha|ft|lbs?|oz|mph|[rbp]pm|ppb|AU|mas|arc(sec|min)|[MRL]sun|erg"
              + "|USD|EUR|GBP|[%‰$€£]");

  /** Units that are common names too. */
  private static final Pattern WORD =
      Pattern.compile(
          "[smghdlLKCFVAWJNTM][23]?|min|mag|in|au"
              + "|(?i:(second|minute|hour|day|week|month|year|(kilo|centi|milli)?(met(er|re)|gram|lit(er|re))"
              + "|mile|pound|degree|radian|volt|amp|watt|joule|newton|dollar|euro|count|unit)s?"
              + "|feet|inch(es)?|kelvin|celsius|percent|unitless|dimensionless|[BHM]?JD)");

  /** A cell in brackets is a unit, unless it is an accountant's negative number or a gap. */
  private static final Pattern BRACKETED =
      Pattern.compile(
          "(?i)(?!.(n/?a|nan|null|missing|blank|empty|[\\d.,]{2,}|[02-9]).$)[(\\[].*[)\\]]");

  private static final Pattern BETWEEN_FACTORS = Pattern.compile("[-−/*·^ \\d²³¹⁻()]+");
  private static final Set<String> NO_UNIT = Set.of("", "-", "1");
  private static final Set<String> USUAL_NAMES =
      Set.of("year", "month", "week", "day", "hour", "count", "unit");

  /** What a row of units may have above a column of text. */
  private static final Pattern FORMAT =
      Pattern.compile("(?i)units?:?|text|string|name|label|id|date|utc|n/?a|none|[-/.: ymdhs]*+");

  private static final int MAX_LENGTH = 60;

  private Units() {}

  /** Whether a row is one of units, and is unlikely to be a header. */
  static boolean areCertain(CsvRow row, FirstRows firstRows) {
    List<String> cells = overNumbers(row, firstRows);
    long units = cells.stream().filter(Units::isUnit).count();
    return cells.stream().anyMatch(Units::isSymbol)
        && 2 * units > cells.size()
        && !hasLabel(row, firstRows)
        && row.cells().stream()
            .allMatch(cell -> isUnit(cell) || NO_UNIT.contains(cell) || !Cells.isQuantity(cell))
        && row.cells().stream().filter(Decimal::isNumber).count() < units;
  }

  /** Whether a row has only units, which may be names as well, as "m" and "year" may. */
  static boolean arePossible(CsvRow row, FirstRows firstRows) {
    return !row.hasNumber()
        && !overNumbers(row, firstRows).stream()
            .allMatch(cell -> USUAL_NAMES.contains(cell.toLowerCase(Locale.ROOT)))
        && row.cells().stream().allMatch(cell -> NO_UNIT.contains(cell) || isUnit(cell));
  }

  /** Whether a word stands in a column of text, as in a row of data such as "oak,(withheld)". */
  private static boolean hasLabel(CsvRow row, FirstRows firstRows) {
    return IntStream.range(0, row.width())
        .filter(k -> !firstRows.isNumeric(k))
        .mapToObj(row::cell)
        .anyMatch(
            cell -> !NO_UNIT.contains(cell) && !isUnit(cell) && !FORMAT.matcher(cell).matches());
  }

  /** The cells that head numbers. Between spaces, a column that has no unit leaves no cell. */
  private static List<String> overNumbers(CsvRow row, FirstRows firstRows) {
    return (firstRows.isSpaced()
            ? row.cells().stream()
            : IntStream.of(firstRows.numeric()).mapToObj(row::cell))
        .filter(cell -> !NO_UNIT.contains(cell))
        .toList();
  }

  private static boolean isUnit(String cell) {
    return WORD.matcher(cell).matches() || isSymbol(cell);
  }

  /** Whether a cell is a unit in brackets, a symbol such as kg, or a product such as m/s^2. */
  private static boolean isSymbol(String cell) {
    if (cell.length() > MAX_LENGTH || Decimal.isMissing(cell) || WORD.matcher(cell).matches()) {
      return false;
    } else if (BRACKETED.matcher(cell).matches()) {
      return true;
    }
    String product = cell.startsWith("1/") ? cell.substring(2) : cell;
    String[] factors = BETWEEN_FACTORS.split(product);
    boolean isNumberedName = product.matches("\\p{L}+(1|[4-9]|\\d\\d+)");
    return factors.length > 0
        && !isNumberedName
        && Arrays.stream(factors)
            .allMatch(f -> SYMBOL.matcher(f).matches() || WORD.matcher(f).matches());
  }
}
