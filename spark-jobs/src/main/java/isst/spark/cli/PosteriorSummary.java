package isst.spark.cli;

import isst.diagnostics.Verdict;
import isst.experiment.Experiment;
import isst.input.Text;
import isst.model.Observable;
import isst.model.Trait;
import isst.results.Diagnosis;
import isst.results.Evidence;
import isst.results.Findings;
import isst.results.Findings.ObservableSummary;
import isst.results.Findings.Thermodynamics;
import isst.results.GeneratedDraws;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The text printed after a Bayesian run: each parameter's posterior, and the log evidence. */
final class PosteriorSummary {
  private static final int MOST_ROWS = 20;

  private PosteriorSummary() {}

  /** Returns the text, if the model has a likelihood and there are quantiles at β = 1. */
  static Optional<String> of(Findings found, Experiment experiment) {
    return found
        .atBetaOne()
        .filter(at -> experiment.model().is(Trait.LIKELIHOOD))
        .filter(at -> at.summaries().get(0).quantiles().isPresent())
        .map(
            at ->
                parameters(found, at, experiment)
                    + "\n"
                    + evidence(experiment, at, found.diagnosis())
                    + "\n");
  }

  /**
   * Returns the energy and what is short enough to list. If some must go, generated quantities go
   * first, and scalars last.
   */
  private static List<ObservableSummary> listed(
      Findings found, Thermodynamics posterior, Experiment experiment) {
    List<ObservableSummary> rows = new ArrayList<>(posterior.summaries());
    if (posterior.beta() == found.coldest().beta()) {
      Set<String> summarised = ArraySummary.longArrays(found).keySet();
      found.elements().stream()
          .filter(element -> !summarised.contains(Observable.arrayOf(element.name())))
          .forEach(rows::add);
    }
    if (rows.size() > 1 + MOST_ROWS) {
      Set<String> generated = Set.copyOf(GeneratedDraws.columns(experiment));
      rows.sort(
          Comparator.comparing((ObservableSummary row) -> generated.contains(row.name()))
              .thenComparing(row -> !Observable.arrayOf(row.name()).equals(row.name())));
    }
    return rows;
  }

  private static String parameters(
      Findings found, Thermodynamics posterior, Experiment experiment) {
    Diagnosis diagnosis = found.diagnosis();
    List<ObservableSummary> rows = listed(found, posterior, experiment);
    List<List<String>> cells = new ArrayList<>();
    cells.add(List.of("", "mean ± error", "sd", "5%", "50%", "95%", "ess", "r_hat", ""));
    // The energy is the first row, and is shown only if it is the only one.
    int first = Math.min(1, rows.size() - 1);
    int end = Math.min(rows.size(), first + MOST_ROWS);
    for (ObservableSummary row : rows.subList(first, end)) {
      Findings.Quantiles q = row.quantiles().orElseThrow();
      List<String> line =
          new ArrayList<>(List.of(Cells.labelled(row.name(), found), Cells.estimate(row.mean())));
      line.add(Text.round(row.standardDeviation(), 3));
      Stream.of(q.q05(), q.q50(), q.q95())
          .forEach(value -> line.add(Cells.toPrecision(value, q.q95() - q.q05(), 3)));
      line.add(Text.round(row.effectiveSamples(), 2));
      line.add(String.format(Locale.ROOT, "%.3f", row.rHat()));
      line.add(Cells.mark(diagnosis.isSound(row.name(), posterior.beta())));
      cells.add(line);
    }
    return "Posterior:\n"
        + Cells.aligned(cells)
        + (end < rows.size() ? "summary.csv has " + (rows.size() - end) + " more.\n" : "")
        + ArraySummary.of(found);
  }

  private static String evidence(
      Experiment experiment, Thermodynamics posterior, Diagnosis diagnosis) {
    String logZ =
        (Cells.estimate(posterior.logZ()) + "  " + Cells.mark(diagnosis.logZ() != Verdict.DOUBTFUL))
            .strip();
    return switch (Evidence.of(experiment)) {
      case AVAILABLE -> "Log evidence: " + logZ;
      case IMPROPER_PRIOR -> "There is no evidence, because the prior is improper.";
      case RANGE_STARTS_ABOVE_ZERO ->
          "log Z relative to beta = " + Text.round(experiment.ladder().betaMin(), 6) + ": " + logZ;
      case RANGE_MISSES_ONE, ONE_NOT_REPORTED, NOT_BAYESIAN ->
          "The log evidence needs tempering.beta = [0, 1].";
    };
  }
}
