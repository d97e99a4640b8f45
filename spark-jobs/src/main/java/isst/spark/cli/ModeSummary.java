package isst.spark.cli;

import isst.diagnostics.Verdict;
import isst.input.Text;
import isst.results.Findings;
import isst.results.Findings.ObservableSummary;
import isst.search.Mode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The short table of the heaviest modes that is printed after a run. */
final class ModeSummary {
  /** A mode with less probability than this is left to modes.csv. */
  private static final double LEAST_WEIGHT = 1e-3;

  private static final int MOST_ROWS = 6;
  private static final int MOST_OBSERVABLES = 3;

  private ModeSummary() {}

  /** Returns the text, if more than one basin matters. */
  static Optional<String> of(Findings found) {
    List<Mode> shown =
        found.modes().stream()
            .filter(mode -> mode.weight().value() >= LEAST_WEIGHT)
            .limit(MOST_ROWS)
            .toList();
    boolean symmetric = shown.stream().anyMatch(mode -> mode.copies() > 1);
    if (shown.size() < 2 && !symmetric) {
      return Optional.empty();
    }
    List<Integer> columns = tellingColumns(found, shown);
    List<String> header = new ArrayList<>(List.of("mode", "weight", "found", "copies"));
    columns.forEach(column -> header.add(found.observables().get(column)));
    header.add("");
    // The weights are averages, so they share that verdict.
    String mark = Cells.mark(found.diagnosis().averages() != Verdict.DOUBTFUL);
    List<List<String>> cells = new ArrayList<>(List.of(header));
    for (Mode mode : shown) {
      List<String> line =
          new ArrayList<>(
              List.of(
                  String.valueOf(cells.size()),
                  Cells.estimate(mode.weight()),
                  String.valueOf(mode.found()),
                  String.valueOf(mode.copies())));
      columns.forEach(column -> line.add(Text.round(mode.minimum()[column], 6)));
      line.add(mark);
      cells.add(line);
    }
    List<Mode> rest = found.modes().subList(shown.size(), found.modes().size());
    double restWeight = rest.stream().mapToDouble(mode -> mode.weight().value()).sum();
    return Optional.of(
        "Modes and the values at their minima:\n"
            + Cells.aligned(cells)
            + (rest.isEmpty()
                ? ""
                : "modes.csv has "
                    + rest.size()
                    + " more with a weight of "
                    + Text.round(restWeight, 2)
                    + " in all.\n"));
  }

  /** Returns the energy's column, and those of the observables that best tell the modes apart. */
  private static List<Integer> tellingColumns(Findings found, List<Mode> modes) {
    List<ObservableSummary> coldest = found.byBeta().get(found.byBeta().size() - 1).summaries();
    Stream<Integer> observables =
        IntStream.range(1, coldest.size())
            .boxed()
            .sorted(
                Comparator.comparingDouble(
                    column -> -separation(modes, column, coldest.get(column))))
            .limit(MOST_OBSERVABLES)
            .sorted();
    return Stream.concat(Stream.of(0), observables).toList();
  }

  /** Returns the range of an observable over the minima, in its standard deviations. */
  private static double separation(List<Mode> modes, int column, ObservableSummary sampled) {
    DoubleSummaryStatistics values =
        modes.stream().mapToDouble(mode -> mode.minimum()[column]).summaryStatistics();
    double ratio = (values.getMax() - values.getMin()) / sampled.standardDeviation();
    return Double.isFinite(ratio) ? ratio : 0;
  }
}
