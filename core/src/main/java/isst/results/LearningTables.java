package isst.results;

import isst.density.Ladder;
import isst.engine.RunState;
import isst.ensemble.Tally;
import isst.estimate.ExactSums;
import isst.experiment.Experiment;
import isst.experiment.Weights;
import isst.model.ExactSolution;
import isst.settings.ConvergenceStudy;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The tables of the weights' history and convergence, for runs in which each walker learns its own.
 */
final class LearningTables {
  private final Experiment experiment;
  private final Ladder ladder;
  private final Tally tally;
  private final long steps;

  LearningTables(RunState state) {
    experiment = state.experiment();
    ladder = experiment.ladder();
    tally = state.tally();
    steps = state.productionSteps();
  }

  List<Table> tables() {
    if (!experiment.method().learning().isPerWalker()) {
      return List.of();
    }
    return Stream.concat(Stream.of(history()), experiment.study().map(this::convergence).stream())
        .toList();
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

  private Table convergence(ConvergenceStudy study) {
    Table table = Table.of("convergence", "steps", "relative_error", "deviation");
    boolean doubling = study.reference() == ConvergenceStudy.Reference.DOUBLING;
    Optional<double[]> exact = doubling ? Optional.empty() : Optional.of(exactLogWeights());
    int stride = doubling ? 2 : 1;
    double[] errors = new double[experiment.walkers() / study.groupSize() / stride];
    for (long step = 1; step * stride <= steps; step = ConvergenceStudy.nextMark(step)) {
      if (ConvergenceStudy.reportsAt(step)) {
        for (int i = 0; i < errors.length; i++) {
          double[] reference =
              doubling ? replicate(study, 2 * step, 2 * i + 1) : exact.orElseThrow();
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

  private double[] replicate(ConvergenceStudy study, long step, int replicate) {
    ExactSums sums = tally.replicates.row(ConvergenceStudy.key(step, replicate));
    return Weights.logMeans(sums, 0, ladder.size(), study.groupSize());
  }

  private static double largestRelativeError(double[] logWeights, double[] logReference) {
    return IntStream.range(0, logWeights.length)
        .mapToDouble(i -> Math.abs(StrictMath.expm1(logWeights[i] - logReference[i])))
        .max()
        .orElseThrow();
  }
}
