package isst.spark.cli;

import isst.input.Text;
import java.util.List;
import java.util.Locale;

/** Numbers as the cells of a table on the terminal. */
final class Cells {
  /** Stands for an error that is infinite or undefined. */
  static final String UNKNOWN_ERROR = " ± ?";

  private Cells() {}

  /** Words a value and the error in the next cell, both to the error's second digit. */
  static String estimate(List<Object> row, int place) {
    double value = (Double) row.get(place);
    double error = (Double) row.get(place + 1);
    if (!Double.isFinite(value) || error == 0) {
      return Text.round(value, 6);
    } else if (!Double.isFinite(error)) {
      return Text.round(value, 6) + UNKNOWN_ERROR;
    }
    return toPrecision(value, error, 2) + " ± " + toPrecision(error, error, 2);
  }

  /** Words a value to the same place as so many digits of its uncertainty or spread. */
  static String toPrecision(double value, double spread, int digits) {
    if (!(spread > 0 && Double.isFinite(spread) && Double.isFinite(value))) {
      return Text.round(value, 6);
    }
    int decimals = digits - 1 - decade(spread);
    if (decimals > 9 || Math.abs(value) > 1e12) {
      return Text.round(
          value, value == 0 ? 1 : Math.min(15, Math.max(1, decade(value) + 1 + decimals)));
    }
    return String.format(Locale.ROOT, "%." + Math.max(0, decimals) + "f", value)
        .replaceFirst("^-(?=[0.]+$)", "");
  }

  private static int decade(double value) {
    return (int) Math.floor(StrictMath.log10(Math.abs(value)));
  }

  /** Returns the lines of a table whose columns are set flush right. */
  static String aligned(List<List<String>> cells) {
    StringBuilder text = new StringBuilder();
    for (List<String> row : cells) {
      for (int column = 0; column < row.size(); column++) {
        int index = column;
        int width = cells.stream().mapToInt(each -> each.get(index).length()).max().orElseThrow();
        text.append(" ".repeat(width - row.get(column).length() + (column == 0 ? 0 : 2)))
            .append(row.get(column));
      }
      text.append('\n');
    }
    return text.toString();
  }
}
