package isst.results;

import isst.ensemble.Experiment;
import isst.ensemble.Progress;
import isst.ensemble.Study;
import isst.ensemble.Tally;
import isst.estimate.ExactSums;
import isst.model.ExactSolution;
import isst.tempering.Ladder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/** How the weights went, where each walker learns its own. */
final class LearningTables {
  private final Experiment experiment;
  private final Ladder ladder;
  private final Tally tally;
  private final long steps;

  LearningTables(Progress progress) {
    experiment = progress.experiment();
    ladder = experiment.scheme().ladder();
    tally = progress.tally();
    steps = progress.productionSteps();
  }

  List<Table> tables() {
    if (!experiment.scheme().learning().isPerWalker()) {
      return List.of();
    }
    Study study = experiment.study();
    return study == null ? List.of(history()) : List.of(history(), convergence(study));
  }

  private Table history() {
    Table table = Table.of("weights-history", "steps", "beta", "log_weight", "log_inverse_z");
    int nodes = ladder.size();
    for (long step : tally.history.keys()) {
      double[] logMeans =
          Weights.logMeans(tally.history.row(step), 0, 2 * nodes, experiment.walkers());
      for (int i = 0; i < nodes; i++) {
        table.add(step, ladder.nodes()[i], logMeans[i], logMeans[nodes + i]);
      }
    }
    return table;
  }

  private Table convergence(Study study) {
    Table table = Table.of("convergence", "steps", "relative_error", "deviation");
    boolean doubling = study.reference() == Study.Reference.DOUBLING;
    double[] exact = doubling ? new double[0] : exactLogWeights();
    int stride = doubling ? 2 : 1;
    double[] errors = new double[experiment.walkers() / study.groupSize() / stride];
    for (long step = 1; step * stride <= steps; step = Study.nextMark(step)) {
      if (Study.reportsAt(step)) {
        for (int i = 0; i < errors.length; i++) {
          double[] reference = doubling ? replicate(study, 2 * step, 2 * i + 1) : exact;
          errors[i] = largestRelativeError(replicate(study, step, stride * i), reference);
        }
        double mean = StatUtils.mean(errors);
        double variance = StatUtils.variance(errors, mean);
        table.add(step, mean, errors.length > 1 ? Math.sqrt(variance) : Double.NaN);
      }
    }
    return table;
  }

  private double[] exactLogWeights() {
    ExactSolution exact = experiment.model().exact().orElseThrow();
    return ladder.normalise(
        Arrays.stream(ladder.nodes()).map(beta -> -exact.at(beta).logZ()).toArray());
  }

  private double[] replicate(Study study, long step, int replicate) {
    ExactSums sums = tally.replicates.row(Study.key(step, replicate));
    return Weights.logMeans(sums, 0, ladder.size(), study.groupSize());
  }

  private static double largestRelativeError(double[] logWeights, double[] logReference) {
    return IntStream.range(0, logWeights.length)
        .mapToDouble(i -> Math.abs(StrictMath.expm1(logWeights[i] - logReference[i])))
        .max()
        .orElseThrow();
  }
}
