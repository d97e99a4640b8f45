package isst.spark.cli;

import isst.experiment.Experiment;
import isst.input.Text;
import isst.model.Trait;
import isst.results.Table;
import isst.spark.output.SweepResults;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** What ends a Bayesian run: the posterior of each parameter, and the log evidence. */
final class PosteriorSummary {
  private static final int MOST_ROWS = 20;

  private PosteriorSummary() {}

  /** Returns the text, if the model has a likelihood and there is a summary at β = 1. */
  static Optional<String> of(SweepResults results, int point) {
    Experiment experiment = results.job().experiment(point);
    return results
        .table(point, "summary")
        .filter(summary -> experiment.model().is(Trait.LIKELIHOOD) && !atOne(summary).isEmpty())
        .map(
            summary ->
                parameters(summary, results.table(point, "averages").orElseThrow())
                    + "\n"
                    + evidence(experiment, results.table(point, "thermodynamics").orElseThrow()));
  }

  private static List<List<Object>> atOne(Table table) {
    return table.rows().stream().filter(row -> row.get(0).equals(1.0)).toList();
  }

  private static String parameters(Table summary, Table averages) {
    List<List<Object>> rows = atOne(summary);
    List<List<Object>> checks = atOne(averages);
    List<List<String>> cells = new ArrayList<>();
    cells.add(List.of("", "mean ± error", "sd", "5%", "50%", "95%", "ess", "r_hat"));
    // The energy is the first row, and is shown only if it is the only one.
    int first = Math.min(1, rows.size() - 1);
    int end = Math.min(rows.size(), first + MOST_ROWS);
    for (int i = first; i < end; i++) {
      List<Object> row = rows.get(i);
      List<String> line = new ArrayList<>();
      line.add(row.get(summary.columns().indexOf("observable")).toString());
      line.add(Cells.estimate(row, summary.columns().indexOf("mean")));
      line.add(Text.round(cell(summary, row, "sd"), 3));
      double interval = cell(summary, row, "q95") - cell(summary, row, "q05");
      Stream.of("q05", "q50", "q95")
          .forEach(name -> line.add(Cells.toPrecision(cell(summary, row, name), interval, 3)));
      line.add(Text.round(cell(averages, checks.get(i), "ess"), 2));
      line.add(String.format(Locale.ROOT, "%.3f", cell(averages, checks.get(i), "r_hat")));
      cells.add(line);
    }
    return "Posterior:\n"
        + Cells.aligned(cells)
        + (end < rows.size() ? "summary.csv has " + (rows.size() - end) + " more.\n" : "");
  }

  private static double cell(Table table, List<Object> row, String column) {
    return (Double) row.get(table.columns().indexOf(column));
  }

  private static String evidence(Experiment experiment, Table thermodynamics) {
    double hot = experiment.ladder().betaMin();
    String logZ =
        Cells.estimate(atOne(thermodynamics).get(0), thermodynamics.columns().indexOf("log_z"));
    if (hot == 0) {
      return "Log evidence: " + logZ + "\n";
    }
    return hot == 1
        ? "The log evidence needs tempering.beta = [0, 1].\n"
        : "log Z relative to beta = " + Text.round(hot, 6) + ": " + logZ + "\n";
  }
}
