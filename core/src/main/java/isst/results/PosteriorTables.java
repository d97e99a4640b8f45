package isst.results;

import isst.estimate.Estimates;
import isst.estimate.Observation;
import isst.estimate.Posterior;
import isst.estimate.SumIndex;
import isst.model.Observable;
import isst.model.Units;
import java.util.List;
import java.util.stream.Stream;

/** The summary of each observable, and the draws. */
final class PosteriorTables {
  private PosteriorTables() {}

  static List<Table> of(Estimates estimates, Units units) {
    Observation observation = estimates.index().observation();
    if (observation.summaries().isEmpty()) {
      return List.of();
    }
    Table summary = summary(estimates, units);
    return observation.draws() > 0 ? List.of(summary, draws(estimates)) : List.of(summary);
  }

  private static Table summary(Estimates estimates, Units units) {
    Table table =
        Table.of(
            "summary",
            "beta",
            "temperature",
            "observable",
            "mean",
            "error",
            "sd",
            "q05",
            "q50",
            "q95");
    SumIndex index = estimates.index();
    Posterior posterior = new Posterior(estimates);
    for (int t = index.reported(0); t < index.targets(); t++) {
      for (int c = 0; c < index.columns().size(); c++) {
        table.add(
            index.beta(t),
            units.temperatureAt(index.beta(t)),
            index.columns().get(c).name(),
            estimates.reportedMean(t, c),
            estimates.standardDeviation(t, c),
            posterior.quantiles(t, c, 0.05, 0.5, 0.95));
      }
    }
    return table;
  }

  private static Table draws(Estimates estimates) {
    Stream<String> names = estimates.index().columns().stream().map(Observable::name);
    Table table =
        Table.of("draws", Stream.concat(Stream.of("walker"), names).toArray(String[]::new));
    new Posterior(estimates)
        .draws()
        .forEach(draw -> table.add((long) draw.walker(), draw.values()));
    return table;
  }
}
