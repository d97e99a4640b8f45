package isst.input;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The lines between a file's titles and its data.
 *
 * @param header the row that names the columns, with an empty cell above any row names
 * @param end the last line before the data
 * @param units the row of units under the header, if there is one
 * @param rival a row above the header that could name the columns too, if there is one
 */
record Heading(CsvRow header, int end, @Nullable CsvRow units, @Nullable CsvRow rival) {
  private static final Pattern RULE = Pattern.compile("[-=+:|,;\\s]*+");
  private static final Pattern NUMBER_IN_TEXT = Pattern.compile("(^|[,;|\\s])[-+.]?\\d");

  /** Finds the heading. The header is the last row of names above the data, apart from units. */
  static Optional<Heading> of(FirstRows firstRows) {
    return firstRows
        .typicalRow()
        .flatMap(
            row ->
                firstRows.numeric().length == 0
                    ? aboveText(firstRows, row)
                    : aboveNumbers(firstRows, row));
  }

  /** With no numbers to go by, the header is the first row that is as wide as the data. */
  private static Optional<Heading> aboveText(FirstRows firstRows, CsvRow typical) {
    return firstRows.rows().stream()
        .map(row -> withRowNames(row, firstRows))
        .filter(row -> row.width() >= typical.width())
        .findFirst()
        .filter(row -> row.cells().stream().noneMatch(cell -> NUMBER_IN_TEXT.matcher(cell).find()))
        .map(row -> new Heading(row, row.line(), null, null));
  }

  private static Optional<Heading> aboveNumbers(FirstRows firstRows, CsvRow typical) {
    List<CsvRow> commented =
        firstRows.marked().stream()
            .flatMap(row -> asHeader(row, firstRows, typical).stream())
            .toList();
    Heading found = null;
    int next = 0;
    for (CsvRow row : firstRows.rows()) {
      for (; next < commented.size() && commented.get(next).line() < row.line(); next++) {
        found = withComment(found, commented.get(next), firstRows, typical);
      }
      boolean fits = found != null && typical.fits(found.header);
      if (found != null && isRule(row)) {
        found = new Heading(found.header, row.line(), found.units, found.rival);
      } else if (found != null && fits && found.hasUnits(row, firstRows)) {
        found = new Heading(found.header, row.line(), row, found.rival);
      } else if (found != null && isData(row, firstRows, fits) && (fits || row.fits(typical))) {
        break;
      } else if (found != null && fits && repeatsALabel(row, found.header, firstRows)) {
        break;
      } else if (isHeader(withRowNames(row, firstRows), firstRows)) {
        CsvRow rival = found != null && fits && !found.header.isMarked() ? found.header : null;
        found = new Heading(withRowNames(row, firstRows), row.line(), null, rival);
      }
    }
    return Optional.ofNullable(found);
  }

  /** Takes a comment as the header, as NumPy writes it, unless an ordinary header is above it. */
  private static Heading withComment(
      @Nullable Heading above, CsvRow row, FirstRows firstRows, CsvRow typical) {
    if (above == null || !typical.fits(above.header)) {
      return new Heading(row, row.line(), null, null);
    } else if (!above.header.isMarked() || above.units != null) {
      return above;
    } else if (Units.areCertain(row, firstRows) || Units.arePossible(row, firstRows)) {
      return new Heading(above.header, row.line(), row, null);
    }
    return new Heading(row, row.line(), null, above.header);
  }

  /** Returns a marked line without its marker, if it then has a name for each column. */
  private static Optional<CsvRow> asHeader(CsvRow row, FirstRows firstRows, CsvRow typical) {
    List<CsvRow> readings = new ArrayList<>();
    if (Character.isWhitespace(firstRows.delimiter())) {
      readings.add(row.uncommented(true));
    }
    if (!firstRows.isSpaced()) {
      readings.add(row.uncommented(false));
    }
    return readings.stream()
        .filter(names -> typical.fits(names) && !isRule(names) && isHeader(names, firstRows))
        .filter(names -> !isData(names, firstRows, true) && !names.cell(0).endsWith(":"))
        .findFirst();
  }

  private boolean hasUnits(CsvRow row, FirstRows firstRows) {
    // A comment, a title of one cell, or one that repeats a word, is unlikely to be the header.
    boolean isLikelyHeader =
        !header.isMarked()
            && header.cells().stream().filter(cell -> !cell.isEmpty()).distinct().count()
                >= Math.max(2, header.width() - 1);
    return units == null
        && (Units.areCertain(row, firstRows)
            || (isLikelyHeader && row.line() == end + 1 && Units.arePossible(row, firstRows)));
  }

  /** Whether a row shares a label with the data, which makes it data with a bad cell. */
  private static boolean repeatsALabel(CsvRow row, CsvRow header, FirstRows firstRows) {
    List<CsvRow> data = firstRows.rowsAfter(row.line()).stream().filter(CsvRow::hasNumber).toList();
    return !header.isMarked()
        && IntStream.range(0, row.width())
            .filter(k -> Cells.isText(row.cell(k)) && !firstRows.isNumeric(k))
            .anyMatch(k -> data.stream().anyMatch(other -> other.cell(k).equals(row.cell(k))));
  }

  private static CsvRow withRowNames(CsvRow row, FirstRows firstRows) {
    return RowNames.areUnder(row, firstRows) ? row.shifted() : row;
  }

  private static boolean isRule(CsvRow row) {
    String text = row.text().substring(row.text().indexOf(row.marker()) + row.marker().length());
    return RULE.matcher(text).matches() && (text.contains("---") || text.contains("==="));
  }

  /** Whether a row has numbers where the data do. Under a good header, "<0.5" counts as one. */
  private static boolean isData(CsvRow row, FirstRows firstRows, boolean isUnderHeader) {
    int numbers = 0;
    int names = 0;
    int quantities = 0;
    for (int k : firstRows.numeric()) {
      String cell = row.cell(k);
      numbers += Decimal.isNumber(cell) ? 1 : 0;
      names += Cells.isText(cell) ? 1 : 0;
      quantities += Cells.isText(cell) && Cells.isQuantity(cell) ? 1 : 0;
    }
    return (numbers > 0 && numbers >= names) || (isUnderHeader && names > 0 && quantities == names);
  }

  private static boolean isHeader(CsvRow row, FirstRows firstRows) {
    int[] numeric = firstRows.numeric();
    long names = IntStream.of(numeric).filter(k -> Cells.isText(row.cell(k))).count();
    boolean isComplete = IntStream.of(numeric).allMatch(k -> k == 0 || !row.cell(k).isEmpty());
    // In a table of labels, an unnamed index may be the only column of numbers.
    boolean namesOnlyText =
        numeric.length == 1
            && numeric[0] == 0
            && row.cell(0).isEmpty()
            && !row.hasNumber()
            && row.line() <= firstRows.rows().get(0).line();
    return namesOnlyText || (names > 0 && (isComplete || 2 * names > numeric.length));
  }
}
