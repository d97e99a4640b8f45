package isst.input;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The delimiter and the heading of a data file, as inferred from its first rows.
 *
 * @param score the number of numeric cells in the rows that are no wider than the header
 * @param isRegular whether there are several columns, and all the first rows fit the header
 */
record CsvLayout(FirstRows firstRows, Heading heading, long score, boolean isRegular) {
  /** Finds the delimiter that gives the most numbers, and the heading under it. */
  static CsvLayout of(String file, String text) {
    List<FirstRows> readings =
        Stream.of(',', ';', '\t', '|').map(mark -> new FirstRows(file, text, mark)).toList();
    Optional<CsvLayout> best =
        readings.stream()
            .flatMap(reading -> with(reading).stream())
            .max(
                Comparator.comparingLong(CsvLayout::score)
                    .thenComparingInt(CsvLayout::widthIfNoNumbers));
    // Labels have spaces in them and a tab may stand by a gap, so spaces are the last resort.
    if (best.isEmpty() || !best.get().isRegular) {
      FirstRows words = new FirstRows(file, text, RowReader.SPACES);
      Optional<CsvLayout> spaced = with(words);
      if (spaced.isPresent() && (best.isEmpty() || spaced.get().isBetterThan(best.get()))) {
        best = spaced;
      } else if (words.numeric().length > 1) {
        // Rows of several numbers are not one column of text, even if no header fits them.
        best = best.filter(layout -> layout.widthIfNoNumbers() != 1);
      }
    }
    CsvLayout layout = best.orElseThrow(() -> faultOf(readings).orElseGet(() -> noHeader(file)));
    layout.refuseDoubtfulNames(file);
    return layout;
  }

  static InputException noHeader(String file) {
    return InputException.at(
        file,
        1,
        "expected a row that names the columns, with a name that is not a number for each, and rows of data under it, with commas, semicolons, tabs or spaces between the cells.");
  }

  /** Returns an error in quoting, unless some delimiter gives numbers without one. */
  private static Optional<InputException> faultOf(List<FirstRows> readings) {
    return readings.stream().anyMatch(rows -> rows.fault().isEmpty() && rows.numeric().length > 0)
        ? Optional.empty()
        : readings.stream().flatMap(rows -> rows.fault().stream()).findFirst();
  }

  private static Optional<CsvLayout> with(FirstRows firstRows) {
    return Heading.of(firstRows)
        .map(
            heading -> {
              CsvRow header = heading.header();
              List<CsvRow> rows = firstRows.rowsAfter(heading.end());
              long score =
                  rows.stream()
                      .filter(row -> row.width() <= header.cells().size())
                      .flatMap(row -> row.cells().stream())
                      .filter(Decimal::isNumber)
                      .count();
              boolean isRegular =
                  header.width() > 1
                      && !rows.isEmpty()
                      && rows.stream().allMatch(row -> row.fits(header));
              return new CsvLayout(firstRows, heading, score, isRegular);
            });
  }

  CsvRow header() {
    return heading.header();
  }

  private int widthIfNoNumbers() {
    return score == 0 ? header().width() : 0;
  }

  private boolean isBetterThan(CsvLayout delimited) {
    boolean hasColumns = isRegular || (header().width() > 1 && firstRows.numeric().length > 0);
    return score > delimited.score
        || (isRegular && score == delimited.score && delimited.firstRows.delimiter() == '\t')
        || (hasColumns && delimited.widthIfNoNumbers() == 1);
  }

  /** Stops where a wrong guess would give a name to another column's numbers. */
  private void refuseDoubtfulNames(String file) {
    CsvRow header = header();
    if (firstRows.isSpaced()
        && !header.cell(0).isEmpty()
        && isRegular
        && RowNames.isBlankOverFirstCell(header, firstRows.rowsAfter(heading.end()))) {
      throw InputException.at(
          file,
          header.line(),
          "no name stands above the first column, so a name seems to have a space in it. Put that name in double quotes.");
    }
    CsvRow rival = heading.rival();
    if (rival == null) {
      return;
    }
    Set<String> above = new HashSet<>(rival.cells());
    for (int k = 0; k < header.width(); k++) {
      String name = header.cell(k);
      if (!name.isEmpty() && above.contains(name) && !rival.cell(k).equals(name)) {
        throw InputException.at(
            file,
            header.line(),
            "this line and line %d could each name the columns, and they put %s above different ones. Delete one of them, or put units in brackets."
                .formatted(rival.line(), Text.quote(name)));
      }
    }
  }

  /** Returns a sentence on how the header was chosen, for a user who misses a name, or "". */
  String hint() {
    CsvRow units = heading.units();
    CsvRow rival = heading.rival();
    if (units != null) {
      return " Line %d is taken as their units.".formatted(units.line());
    }
    return rival == null
        ? ""
        : " If the names are on line %d, delete line %d, put its units in brackets, or write NA for its missing values."
            .formatted(rival.line(), header().line());
  }
}
