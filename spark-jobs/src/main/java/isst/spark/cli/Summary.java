package isst.spark.cli;

import isst.input.Text;
import isst.model.Model;
import isst.model.Units;
import isst.results.Table;
import isst.spark.config.Job;
import isst.spark.output.SweepResults;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The short table of results that ends a run. */
final class Summary {
  private static final int MOST_POINTS = 4;
  private static final int MOST_ROWS = 12;
  private static final int MOST_OBSERVABLES = 2;
  private static final int MOST_NAMED = 5;
  private static final int MOST_WARNINGS = 20;

  private Summary() {}

  static String of(SweepResults results) {
    Job job = results.job();
    StringBuilder text = new StringBuilder();
    for (int point = 0; point < Math.min(job.size(), MOST_POINTS); point++) {
      text.append(job.prefix(point).isEmpty() ? "" : printable(job.prefix(point).strip()) + "\n");
      Optional<String> posterior = PosteriorSummary.of(results, point);
      text.append(
          posterior.isPresent()
              ? posterior.get()
              : Cells.aligned(cells(results, point)) + leftOut(results, point));
      text.append('\n');
    }
    if (text.indexOf(Cells.UNKNOWN_ERROR) >= 0) {
      text.append("An error shown as ? could not be estimated, so its value may be far off.\n");
    }
    if (job.size() > MOST_POINTS) {
      text.append("The tables hold all ").append(job.size()).append(" points.\n");
    }
    return text.toString();
  }

  /** Returns the lines of the notes, and then of the warnings. */
  static List<String> warnings(SweepResults results) {
    List<String> lines = new ArrayList<>();
    SweepResults.notesOn(results.job()).forEach(note -> lines.add("note: " + note));
    List<String> warnings = results.briefWarnings();
    warnings.stream()
        .limit(MOST_WARNINGS)
        .forEach(warning -> lines.add("warning: " + printable(warning)));
    if (warnings.size() > MOST_WARNINGS) {
      lines.add("warning: manifest.json has " + (warnings.size() - MOST_WARNINGS) + " more.");
    }
    return lines;
  }

  private static List<List<String>> cells(SweepResults results, int point) {
    Table thermodynamics = results.table(point, "thermodynamics").orElseThrow();
    Table averages = results.table(point, "averages").orElseThrow();
    Model model = results.job().experiment(point).model();
    boolean kelvin = model.units() == Units.MOLECULAR;
    int columns = 1 + model.observables().size();
    List<Integer> shown = shownObservables(model);
    List<String> header =
        new ArrayList<>(List.of(kelvin ? "T (K)" : "beta", "log Z", "energy", "heat capacity"));
    shown.forEach(observable -> header.add(model.observables().get(observable).name()));
    List<List<String>> cells = new ArrayList<>(List.of(header));
    int betas = thermodynamics.rows().size();
    int rows = Math.min(betas, MOST_ROWS);
    for (int i = 0; i < rows; i++) {
      int b = i * (betas - 1) / Math.max(1, rows - 1);
      List<Object> row = thermodynamics.rows().get(b);
      List<String> line = new ArrayList<>(List.of(Text.round((Double) row.get(kelvin ? 1 : 0), 4)));
      Stream.of("log_z", "energy", "heat_capacity")
          .forEach(name -> line.add(Cells.estimate(row, thermodynamics.columns().indexOf(name))));
      for (int observable : shown) {
        line.add(
            Cells.estimate(
                averages.rows().get(b * columns + 1 + observable),
                averages.columns().indexOf("mean")));
      }
      cells.add(line);
    }
    return cells;
  }

  /**
   * Those that the user has named come last. An array's elements, such as x_3, are a last resort.
   */
  private static List<Integer> shownObservables(Model model) {
    List<Integer> all = IntStream.range(0, model.observables().size()).boxed().toList();
    List<Integer> named =
        all.stream().filter(i -> !model.observables().get(i).name().matches(".*_\\d+")).toList();
    List<Integer> best = named.isEmpty() || all.size() <= MOST_OBSERVABLES ? all : named;
    return best.subList(Math.max(0, best.size() - MOST_OBSERVABLES), best.size());
  }

  private static String leftOut(SweepResults results, int point) {
    Model model = results.job().experiment(point).model();
    List<Integer> shown = shownObservables(model);
    int hidden = model.observables().size() - shown.size();
    int betas = results.table(point, "thermodynamics").orElseThrow().rows().size();
    String names =
        IntStream.range(0, model.observables().size())
            .filter(i -> !shown.contains(i))
            .limit(MOST_NAMED)
            .mapToObj(i -> model.observables().get(i).name())
            .collect(Collectors.joining(", "));
    return (hidden > 0
            ? "Left out, and in averages.csv: "
                + printable(names)
                + (hidden > MOST_NAMED ? " and " + (hidden - MOST_NAMED) + " more" : "")
                + ".\n"
            : "")
        + (betas > MOST_ROWS
            ? "These are " + MOST_ROWS + " of the " + betas + " reported temperatures.\n"
            : "");
  }

  private static String printable(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }
}
