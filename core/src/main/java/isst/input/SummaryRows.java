package isst.input;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Refuses a total or a mean at the foot of a table, which would otherwise be read as data. */
final class SummaryRows {
  private static final String TOTAL = "(grand |sub)?(totals?|sum|mean|average|avg)";

  /** A label that is enough by itself, such as "Total", "Total (all)" or "Mean of plots". */
  private static final Pattern CERTAIN =
      Pattern.compile(
          "(?is)\\W*+" + TOTAL + "(\\W*+|\\s*+[(\\[:].*| (of|for|over|across|all)\\b.*)");

  /** A word that ordinary labels have too, as "Total Recall" does, so the numbers must agree. */
  private static final Pattern POSSIBLE =
      Pattern.compile(
          "(?i)\\b("
              + TOTAL
              + "|all|overall|gesamt|summe|somme|suma|totale|mittelwert|moyenne)\\b");

  private static final Pattern STATISTIC =
      Pattern.compile(
          "(?i)s\\.?[de]\\.?m?|std.*|stdev|standard .*|var(iance)?|median|min|max|n|count");

  /** Other statistics, such as a standard deviation, may follow a total. */
  private static final int LAST_ROWS = 5;

  /** A mean is usually shown rounded. */
  private static final double TOLERANCE = 0.005;

  private SummaryRows() {}

  /** Throws an {@link InputException} at a row that seems to sum up those above it. */
  static void refuse(DataTable table, List<Column> columns) {
    int last = table.rows() - 1;
    for (int row = Math.max(0, table.rows() - LAST_ROWS); row <= last; row++) {
      int at = row;
      List<Column> labelled =
          columns.stream()
              .filter(column -> POSSIBLE.matcher(column.cell(at)).find())
              .filter(column -> above(column, at).noneMatch(column.cell(at)::equals))
              .toList();
      Column certain =
          labelled.stream()
              .filter(column -> CERTAIN.matcher(column.cell(at)).matches())
              .filter(
                  column ->
                      IntStream.rangeClosed(at + 1, last)
                          .mapToObj(column::cell)
                          .allMatch(STATISTIC.asMatchPredicate()))
              .findFirst()
              .orElse(null);
      if (certain != null || (!labelled.isEmpty() && addsUp(columns, row))) {
        String label = (certain != null ? certain : labelled.get(0)).cell(row);
        throw new InputException(
            "%s: %s is labelled %s, so it seems to sum up the data. Delete it, or change the label."
                .formatted(
                    table.placeOf(row),
                    row == last ? "the last row" : "this row",
                    Text.quote(label)));
      }
    }
  }

  /** Whether most of a row's numbers are the sum or the mean of those above them. */
  private static boolean addsUp(List<Column> columns, int row) {
    List<Column> numeric =
        columns.stream().filter(column -> Decimal.isNumber(column.cell(row))).toList();
    long agreeing =
        numeric.stream()
            .filter(
                column -> Stream.of(Decimal.values()).anyMatch(mark -> addsUp(column, row, mark)))
            .count();
    return 2 * agreeing > numeric.size();
  }

  private static boolean addsUp(Column column, int row, Decimal mark) {
    var above =
        above(column, row).mapToDouble(mark::parse).filter(Double::isFinite).summaryStatistics();
    double value = mark.parse(column.cell(row));
    double margin = TOLERANCE * Math.abs(value);
    // In a column that hardly varies, such as one of years, any value is close to the mean.
    double meanMargin = Math.min(margin, 0.05 * (above.getMax() - above.getMin()));
    return above.getCount() > 1
        && (Math.abs(value - above.getSum()) < margin
            || Math.abs(value - above.getAverage()) < meanMargin);
  }

  private static Stream<String> above(Column column, int row) {
    return IntStream.range(0, row).mapToObj(column::cell);
  }
}
