package isst.spark.config;

import isst.ensemble.DrawSchedule;
import isst.estimate.Histogram;
import isst.estimate.SumIndex;
import isst.experiment.Experiment;

/**
 * Upper bounds on what a job needs, in bytes.
 *
 * @param driver the driver's heap
 * @param task one task's share of an executor's heap
 * @param disk the run's folder
 */
public record Footprint(double driver, double task, double disk) {
  private static final double SPARK_ITSELF = 300e6;
  private static final double CSV_ROW = 130;
  private static final double CSV_CELL = 25;

  /** A drawn value is held as an object, and as text that is copied while it grows. */
  private static final double DRAWN_VALUE = 32 + 4 * CSV_CELL;

  /** Returns the most that a point's tally takes, in the warm-up or in production. */
  public static double tallyBytes(Experiment experiment) {
    return Math.max(experiment.sumBytes(), DrawSchedule.mostBytes(experiment));
  }

  /** Returns the footprint of a job. */
  public static Footprint of(Job job) {
    double sums = 0;
    double drawnValues = 0;
    double task = 0;
    double disk = 0;
    for (int point = 0; point < job.size(); point++) {
      Experiment experiment = job.experiment(point);
      SumIndex index = experiment.sumIndex();
      double dimension = experiment.model().dimension();
      double ownSums = tallyBytes(experiment);
      sums += ownSums;
      drawnValues += (double) experiment.observation().draws() * index.columns().size();
      task = Math.max(task, 2 * ownSums + 2_000 * dimension + 100e6);
      double walker = 8 * (2 * dimension + 3 * index.ladder().size() + 64 * index.sampleRows());
      double samples = (double) experiment.samplesIn(experiment.steps());
      // While frames are being joined they are on disk twice.
      double frames =
          job.setup(point)
              .filming()
              .map(each -> 2.0 * experiment.steps() / each.every())
              .orElse(0.0);
      double drawnFrames = frames > 0 ? experiment.observation().draws() : 0;
      disk += 4 * dimension * (experiment.walkers() * frames + drawnFrames);
      double sample = 8 * index.sampleRows();
      double rows =
          experiment.sumIndex().observation().histograms().stream()
                  .mapToDouble(Histogram::bins)
                  .sum()
              * experiment.observation().betas().length;
      // Two checkpoints are kept while a third is written.
      disk += 3 * ownSums + experiment.walkers() * (3 * walker + samples * sample) + CSV_ROW * rows;
    }
    return new Footprint(
        SPARK_ITSELF + 5 * sums + DRAWN_VALUE * drawnValues,
        task,
        disk + CSV_CELL * drawnValues + 2e6);
  }
}
