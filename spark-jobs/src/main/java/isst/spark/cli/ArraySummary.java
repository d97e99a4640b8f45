package isst.spark.cli;

import isst.input.Text;
import isst.model.Observable;
import isst.results.Findings;
import isst.results.Findings.ObservableSummary;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** The table that is printed after a run, with one line for each array that is too long to list. */
final class ArraySummary {
  private static final int MOST_ROWS = 10;

  private ArraySummary() {}

  static Map<String, Integer> longArrays(Findings found) {
    return Observable.longArrays(found.elements().stream().map(ObservableSummary::name));
  }

  /** Returns the text, which is empty if there is no such array. */
  static String of(Findings found) {
    List<String> arrays = List.copyOf(longArrays(found).keySet());
    if (arrays.isEmpty()) {
      return "";
    }
    Map<String, List<ObservableSummary>> byArray =
        found.elements().stream()
            .collect(Collectors.groupingBy(each -> Observable.arrayOf(each.name())));
    List<List<String>> cells = new ArrayList<>();
    cells.add(List.of("array", "elements", "means", "sds", "lowest ess", "highest r_hat", ""));
    arrays.stream()
        .limit(MOST_ROWS)
        .forEach(array -> cells.add(line(found, array, byArray.getOrDefault(array, List.of()))));
    return "\n%s%s has every element%s.\n"
        .formatted(
            Cells.aligned(cells),
            found.elements().get(0).quantiles().isPresent() ? "summary.csv" : "averages.csv",
            arrays.size() > MOST_ROWS ? " of all " + arrays.size() + " arrays" : "");
  }

  private static List<String> line(Findings found, String array, List<ObservableSummary> all) {
    double beta = found.coldest().beta();
    long doubtful =
        all.stream().filter(each -> !found.diagnosis().isSound(each.name(), beta)).count();
    return List.of(
        array,
        String.valueOf(all.size()),
        span(range(all, each -> each.mean().value())),
        span(range(all, ObservableSummary::standardDeviation)),
        Text.round(range(all, ObservableSummary::effectiveSamples).getMin(), 2),
        String.format(Locale.ROOT, "%.3f", range(all, ObservableSummary::rHat).getMax()),
        (doubtful > 0 && doubtful < all.size() ? doubtful + " " : "") + Cells.mark(doubtful == 0));
  }

  private static DoubleSummaryStatistics range(
      List<ObservableSummary> all, ToDoubleFunction<ObservableSummary> figure) {
    return all.stream().mapToDouble(figure).summaryStatistics();
  }

  private static String span(DoubleSummaryStatistics range) {
    return Text.round(range.getMin(), 3) + " to " + Text.round(range.getMax(), 3);
  }
}
