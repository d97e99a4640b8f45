package isst.input;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses the decimal mark of each column of a file. */
final class DecimalMarks {
  private final List<Column> columns;
  private final int rows;

  /** The mark that goes with the delimiter: files with semicolons usually have decimal commas. */
  private final Decimal usual;

  /** The marks of the columns that hold only numbers. Null until a column needs them. */
  private @Nullable Set<Decimal> witnessed;

  DecimalMarks(List<Column> columns, int rows, boolean semicolons) {
    this.columns = columns;
    this.rows = rows;
    usual = semicolons && columns.size() > 1 ? Decimal.COMMA : Decimal.POINT;
  }

  /**
   * Returns the mark that a column's own cells show. If they can all be read in two ways, as 1.234
   * can, the delimiter and the other columns decide. A cell such as "1,2" may be text, so other
   * columns alone never turn a decimal mark into a thousands separator.
   *
   * @throws InputException if the mark is left in doubt
   */
  Decimal of(Column column) {
    Decimal own = shownBy(column);
    if (own != null) {
      return own;
    }
    int row =
        IntStream.range(0, rows)
            .filter(i -> hasMark(column.cell(i)) && Decimal.isNumber(column.cell(i)))
            .findFirst()
            .orElse(-1);
    if (row < 0) {
      return Decimal.POINT;
    }
    String cell = column.cell(row);
    Decimal plain = cell.contains(".") ? Decimal.POINT : Decimal.COMMA;
    Set<Decimal> others = witnessed();
    boolean othersAgree = others.size() == 1;
    Decimal likely = othersAgree ? others.iterator().next() : usual;
    boolean isDecimalMark = likely == plain;
    boolean isThousandsSeparator = !isDecimalMark && othersAgree && likely == usual;
    if (isDecimalMark || isThousandsSeparator) {
      return likely;
    }
    throw column.error(
        row,
        "%s could be %s or %s. Save the numbers with no thousands separator. If this is a decimal mark, show a fourth digit after it."
            .formatted(
                Text.quote(cell),
                Text.round(Decimal.POINT.parse(cell), 15),
                Text.round(Decimal.COMMA.parse(cell), 15)));
  }

  private Set<Decimal> witnessed() {
    if (witnessed == null) {
      witnessed = EnumSet.noneOf(Decimal.class);
      for (Column column : columns) {
        Decimal mark = shownBy(column);
        if (mark != null && IntStream.range(0, rows).allMatch(i -> fits(column.cell(i), mark))) {
          witnessed.add(mark);
        }
      }
    }
    return witnessed;
  }

  /** Returns the mark of the first cell that is a number with only one of the marks, or null. */
  private @Nullable Decimal shownBy(Column column) {
    for (int row = 0; row < rows; row++) {
      String cell = column.cell(row);
      if (hasMark(cell) && fits(cell, Decimal.POINT) != fits(cell, Decimal.COMMA)) {
        return fits(cell, Decimal.POINT) ? Decimal.POINT : Decimal.COMMA;
      }
    }
    return null;
  }

  private static boolean fits(String cell, Decimal mark) {
    return !Double.isNaN(mark.parse(cell)) || Decimal.isMissing(cell);
  }

  private static boolean hasMark(String cell) {
    return cell.contains(".") || cell.contains(",");
  }
}
