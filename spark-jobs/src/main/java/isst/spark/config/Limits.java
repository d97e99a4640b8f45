package isst.spark.config;

import isst.ensemble.Experiment;
import isst.estimate.ExactSums;
import isst.estimate.Grouping;
import isst.estimate.Histogram;
import isst.estimate.Observation;
import isst.input.Text;

/** Limits that depend on several keys at once. */
final class Limits {
  static final int MOST_FILMED_WALKERS = 10_000;

  /** Over all the histograms of one point: bins times reported β. */
  private static final long MOST_ROWS = 5_000_000;

  /** A task's sums travel as one array, with the open ones beside the closed. */
  private static final double MOST_SUM_BYTES = 1e9;

  private Limits() {}

  static void check(Experiment experiment, Section root) {
    Observation observation = experiment.observation();
    long observations = experiment.steps() / observation.every();
    int groups = new Grouping(experiment.walkers()).groups();
    if (experiment.overflowsSums()) {
      throw root.error(
          "run",
          "this makes more than "
              + ExactSums.MAX_TERMS * groups
              + " observations. Raise observe.every.");
    }
    long rows =
        observation.histograms().stream().mapToLong(Histogram::bins).sum()
            * observation.betas().length;
    double bytes = experiment.layout().bytes(observations);
    if (rows > MOST_ROWS || bytes > MOST_SUM_BYTES) {
      throw root.error(
          "observe",
          ("the histograms would have %s rows and the sums could take %s GB; the limits are %s and %s GB."
                  + " Use fewer bins, or report at fewer temperatures.")
              .formatted(rows, Text.round(bytes / 1e9, 2), MOST_ROWS, MOST_SUM_BYTES / 1e9));
    }
  }
}
