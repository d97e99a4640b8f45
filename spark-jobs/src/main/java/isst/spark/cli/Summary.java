package isst.spark.cli;

import isst.input.Text;
import isst.model.Model;
import isst.model.Units;
import isst.results.Table;
import isst.spark.config.Job;
import isst.spark.output.SweepResults;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The short table of results that ends a run. */
final class Summary {
  private static final int MOST_POINTS = 4;
  private static final int MOST_ROWS = 12;
  private static final int MOST_OBSERVABLES = 2;
  private static final int MOST_WARNINGS = 20;

  private Summary() {}

  static String of(SweepResults results) {
    Job job = results.job();
    StringBuilder text = new StringBuilder();
    for (int point = 0; point < Math.min(job.size(), MOST_POINTS); point++) {
      text.append(job.prefix(point).isEmpty() ? "" : printable(job.prefix(point).strip()) + "\n");
      text.append(aligned(cells(results, point))).append('\n');
    }
    if (job.size() > MOST_POINTS) {
      text.append("The tables hold all ").append(job.size()).append(" points.\n");
    }
    return text.toString();
  }

  static List<String> warnings(SweepResults results) {
    List<String> lines = new ArrayList<>();
    results.warnings().stream()
        .limit(MOST_WARNINGS)
        .forEach(warning -> lines.add("warning: " + printable(warning)));
    if (results.warnings().size() > MOST_WARNINGS) {
      lines.add(
          "warning: manifest.json has " + (results.warnings().size() - MOST_WARNINGS) + " more.");
    }
    return lines;
  }

  private static List<List<String>> cells(SweepResults results, int point) {
    Table thermodynamics = results.table(point, "thermodynamics").orElseThrow();
    Table averages = results.table(point, "averages").orElseThrow();
    Model model = results.job().experiment(point).model();
    boolean kelvin = model.units() == Units.MOLECULAR;
    int columns = 1 + model.observables().size();
    int shown = Math.min(columns - 1, MOST_OBSERVABLES);
    List<String> header =
        new ArrayList<>(List.of(kelvin ? "T (K)" : "beta", "log Z", "energy", "heat capacity"));
    // Those that the user has named come last.
    model.observables().stream()
        .skip(columns - 1 - shown)
        .forEach(observable -> header.add(observable.name()));
    List<List<String>> cells = new ArrayList<>(List.of(header));
    int betas = thermodynamics.rows().size();
    int rows = Math.min(betas, MOST_ROWS);
    for (int i = 0; i < rows; i++) {
      int b = i * (betas - 1) / Math.max(1, rows - 1);
      List<Object> row = thermodynamics.rows().get(b);
      List<String> line = new ArrayList<>(List.of(Text.round((Double) row.get(kelvin ? 1 : 0), 4)));
      Stream.of("log_z", "energy", "heat_capacity")
          .forEach(name -> line.add(estimate(row, thermodynamics.columns().indexOf(name))));
      for (int column = columns - shown; column < columns; column++) {
        line.add(
            estimate(
                averages.rows().get(b * columns + column), averages.columns().indexOf("mean")));
      }
      cells.add(line);
    }
    return cells;
  }

  /** Words a value and the error in the next cell, both to the error's second digit. */
  private static String estimate(List<Object> row, int place) {
    double value = (Double) row.get(place);
    double error = (Double) row.get(place + 1);
    if (!(error > 0 && Double.isFinite(error))) {
      return Text.round(value, 6);
    }
    int decimals = (int) Math.max(0, 1 - Math.floor(StrictMath.log10(error)));
    return decimals > 9 || Math.abs(value) > 1e12
        ? Text.round(value, 6) + " ± " + Text.round(error, 2)
        : String.format(Locale.ROOT, "%." + decimals + "f ± %." + decimals + "f", value, error);
  }

  private static String aligned(List<List<String>> cells) {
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

  private static String printable(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }
}
