package isst.spark.config;

import isst.estimate.Histogram;
import isst.estimate.SumIndex;
import isst.experiment.Experiment;
import isst.input.Text;
import isst.results.GeneratedDraws;

/**
 * Upper bounds on what a job needs, in bytes, and one lower bound.
 *
 * @param driver the driver's heap
 * @param leastDriver what the driver needs however few bins the walkers visit
 * @param task one task's share of an executor's heap
 * @param disk the run's folder
 */
public record Footprint(double driver, double leastDriver, double task, double disk) {
  public static final String MORE_MEMORY =
      "Give Java more, with ISST_JAVA_OPTS=-Xmx8g or spark-submit --driver-memory";

  private static final double SPARK_ITSELF = 300e6;

  /**
   * In the driver's heap, as measured: a point's settings, and a row of a table as it is written.
   */
  private static final double POINT = 15e3;

  private static final double TABLE_ROW = 300;

  /** Sums are stored in about this part of the memory that they take. */
  private static final double STORED_PART = 0.5;

  /** The sums of a round's other points, on a few cores. */
  private static final double LIVE_SUMS = 36e6;

  private static final double CSV_ROW = 130;
  private static final double CSV_CELL = 25;

  /** A drawn value is held as an object, and as text that is copied while it grows. */
  private static final double DRAWN_VALUE = 32 + 4 * CSV_CELL;

  /** Returns the most that a point's tally takes, in the warm-up or in production. */
  public static double tallyBytes(Experiment experiment) {
    return Math.max(experiment.sumBytes(), experiment.sampler().warmUpBytes(experiment));
  }

  /** Returns the bytes of sums at which a round takes no more points. */
  public static double roomForSums(double heap) {
    return Math.min(500e6, heap / 8);
  }

  /** Returns a number of bytes as people read it. */
  public static String size(double bytes) {
    return bytes < 1e9 ? Text.round(bytes / 1e6, 2) + " MB" : Text.round(bytes / 1e9, 2) + " GB";
  }

  /** Returns the footprint of a job. */
  public static Footprint of(Job job) {
    double sums = 0;
    double largestSums = 0;
    double sureRows = 0;
    double energyRows = 0;
    double generatedRows = 0;
    double drawnValues = 0;
    double elements = 0;
    double drawnElements = 0;
    double generatedValues = 0;
    double mostGenerated = 0;
    double task = 0;
    double disk = 0;
    for (int point = 0; point < job.size(); point++) {
      Experiment experiment = job.experiment(point);
      SumIndex index = experiment.sumIndex();
      double dimension = experiment.model().dimension();
      double ownSums = tallyBytes(experiment);
      sums += ownSums;
      largestSums = Math.max(largestSums, ownSums);
      drawnValues += (double) experiment.observation().draws() * index.columns().size();
      double ownElements = experiment.observation().elementColumns().size();
      elements += ownElements;
      drawnElements += experiment.observation().draws() * ownElements;
      double generated = (double) GeneratedDraws.values(experiment);
      generatedValues += generated;
      mostGenerated = Math.max(mostGenerated, generated);
      // A generated column has a row in the averages, the summary and the predictions.
      generatedRows += 3.0 * GeneratedDraws.columns(experiment).size();
      task = Math.max(task, 2 * ownSums + 2_000 * dimension + 100e6);
      double walker =
          8
              * (2 * dimension
                  + 3 * index.ladder().size()
                  + 64 * index.sampleRows()
                  + 2 * ownElements);
      double samples = (double) experiment.samplesIn(experiment.steps());
      // While frames are being joined they are on disk twice.
      double frames =
          job.setup(point)
              .frameOutput()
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
      int betas = experiment.observation().betas().length;
      sureRows += rows + index.ladder().size() + betas * (1.0 + index.columns().size());
      energyRows +=
          2
              * Math.min(
                  experiment.observation().energies().bins(),
                  (double) experiment.walkers() * index.observationsIn(experiment.steps()));

      disk +=
          STORED_PART * ownSums
              + experiment.walkers() * (3 * walker + samples * sample)
              + CSV_ROW * rows;
    }
    // Finished points are on the disk alone. The others are in two checkpoints, and a third being
    // written.
    double live = Math.min(sums, largestSums + LIVE_SUMS);
    // The generated values of only one point are held at a time.
    double least =
        POINT * job.size() + TABLE_ROW * (sureRows + generatedRows) + Double.BYTES * mostGenerated;
    return new Footprint(
        SPARK_ITSELF
            + 5 * live
            + DRAWN_VALUE * drawnValues
            + Double.BYTES * drawnElements
            + least
            + TABLE_ROW * (energyRows + 2 * elements),
        least,
        task,
        disk
            + 2 * STORED_PART * live
            + CSV_ROW * (energyRows + 2 * elements + generatedRows)
            + CSV_CELL * (drawnValues + drawnElements + generatedValues)
            + 2e6);
  }
}
