package isst.spark.config;

import isst.density.Ladder;
import isst.input.InputException;
import isst.input.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/** An earlier run's weights.csv, as isst wrote it or as a spreadsheet has saved it again. */
final class WeightsFile {
  private static final String LOG_WEIGHT = "log_weight";

  private final String file;
  private final String separator;
  private final List<String> names;
  private final List<Row> rows = new ArrayList<>();

  private record Row(int line, List<String> cells) {
    String cell(int column) {
      return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }
  }

  WeightsFile(String file, String text) {
    this.file = file;
    List<String> lines = text.lines().toList();
    int header =
        IntStream.range(0, lines.size())
            .filter(i -> lines.get(i).toLowerCase(Locale.ROOT).contains(LOG_WEIGHT))
            .findFirst()
            .orElseThrow(() -> InputException.at(file, 1, "no column is named log_weight."));
    separator = Stream.of(";", "\t").filter(lines.get(header)::contains).findFirst().orElse(",");
    names = cells(lines, header);
    for (int i = header + 1; i < lines.size(); i++) {
      List<String> cells = cells(lines, i);
      if (cells.stream().allMatch(String::isEmpty)) {
        continue;
      } else if (cells.size() > names.size()) {
        throw InputException.at(file, i + 1, "this row has more cells than the header.");
      }
      rows.add(new Row(i + 1, cells));
    }
  }

  private List<String> cells(List<String> lines, int index) {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(separator)
            .setIgnoreSurroundingSpaces(true)
            .build();
    try (CSVParser parser = CSVParser.parse(lines.get(index), format)) {
      return parser.stream()
          .flatMap(row -> row.stream())
          .map(cell -> cell.replace("\u00a0", "").strip())
          .toList();
    } catch (IOException | UncheckedIOException e) {
      throw InputException.at(file, index + 1, "a quote is out of place.");
    }
  }

  private int column(String name) {
    return names.stream().map(each -> each.toLowerCase(Locale.ROOT)).toList().indexOf(name);
  }

  /** Whether it has a column for a swept key, whose name is a section's or starts with one. */
  boolean isOfASweep() {
    return sweptColumns().findAny().isPresent();
  }

  private IntStream sweptColumns() {
    return IntStream.range(0, names.size())
        .filter(
            i ->
                names.get(i).equals(Sweep.CASE)
                    || Keys.TOP.contains(names.get(i).replaceFirst("\\..*", "")));
  }

  /**
   * Returns log ω at each node, from the rows that agree with a point's values of any swept keys.
   */
  double[] logWeights(Ladder ladder, Function<String, Optional<String>> point) {
    List<Row> own = rows;
    for (int column : sweptColumns().toArray()) {
      Optional<String> value = point.apply(names.get(column));
      List<Row> same =
          own.stream()
              .filter(row -> value.isPresent() && isSame(row.cell(column), value.get()))
              .toList();
      if (same.isEmpty() && own.stream().map(row -> row.cell(column)).distinct().count() > 1) {
        throw InputException.at(
            file,
            1,
            "this is a sweep's file, and %s. Sweep that key as it did, or set it to one of its values."
                .formatted(
                    value
                        .map(text -> "no row has " + names.get(column) + " = " + Text.quote(text))
                        .orElse("its points differ in " + names.get(column))));
      }
      own = same.isEmpty() ? own : same;
    }
    if (own.size() != ladder.size()) {
      throw InputException.at(
          file,
          own.isEmpty() ? 1 : own.get(own.size() - 1).line,
          "expected a row for each of the %s nodes, but found %s."
              .formatted(ladder.size(), own.size()));
    }
    List<Row> sorted =
        own.stream().sorted(Comparator.comparing(row -> number(row, "beta"))).toList();
    double[] logWeights = new double[ladder.size()];
    for (int node = 0; node < ladder.size(); node++) {
      requireAt(sorted.get(node), ladder.nodes()[node]);
      logWeights[node] = number(sorted.get(node), LOG_WEIGHT).doubleValue();
    }
    return logWeights;
  }

  private static boolean isSame(String cell, String label) {
    return cell.replaceFirst("^'", "").equalsIgnoreCase(label)
        || decimal(cell)
            .flatMap(one -> decimal(label).filter(other -> one.compareTo(other) == 0))
            .isPresent();
  }

  /** A spreadsheet saves only the digits that it shows. */
  private void requireAt(Row row, double node) {
    BigDecimal beta = number(row, "beta");
    // With under three digits, its last zeros may have been dropped.
    double rounding =
        Math.min(beta.ulp().doubleValue() / 2, beta.precision() > 2 ? Double.MAX_VALUE : 0.005);
    if (Math.abs(beta.doubleValue() - node) > rounding + 1e-6 * node) {
      throw InputException.at(
          file,
          row.line,
          "beta = "
              + Text.round(beta.doubleValue(), 9)
              + " is listed twice or is not a node. Use the range, ladder and nodes of the run that wrote this file.");
    }
  }

  private BigDecimal number(Row row, String column) {
    String cell = row.cell(column(column));
    return decimal(cell)
        .orElseThrow(
            () ->
                InputException.at(
                    file,
                    row.line,
                    "expected a number under " + column + ", but found " + Text.quote(cell) + "."));
  }

  private static Optional<BigDecimal> decimal(String cell) {
    return Optional.of(cell.replace(',', '.').replace('\u2212', '-'))
        .filter(
            plain ->
                plain.matches("[-+]?(\\d{1,99}\\.?\\d{0,99}|\\.\\d{1,99})([eE][-+]?\\d{1,2})?"))
        .map(BigDecimal::new);
  }
}
