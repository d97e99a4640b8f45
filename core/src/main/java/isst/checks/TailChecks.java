package isst.checks;

import isst.checks.Averages.Average;
import isst.diagnostics.Code;
import isst.diagnostics.Cure;
import isst.diagnostics.Diagnostic;
import isst.estimate.Estimates;
import isst.estimate.SumIndex;
import isst.estimate.Tail;
import isst.experiment.Progress;
import isst.model.Trait;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Checks that no average is decided by a few of its samples. R-hat and the effective sample size
 * cannot tell, since they measure the error against a variance that the same few samples decide.
 */
record TailChecks(Progress progress, Estimates estimates) {
  /** The most that one segment may move a mean, as a multiple of what a typical one does. */
  static final double MAX_INFLUENCE = 20;

  /** The largest relative error of a variance. This one means that about ten visits carry it. */
  static final double MAX_VARIANCE_ERROR = 0.3;

  Optional<Diagnostic> heavyTail(Average average) {
    return farthestTail(average.target(), average.column())
        .filter(Tail::isHeavy)
        .map(tail -> average.has(Code.HEAVY_TAIL, Cure.MEDIAN).with("pareto_k", tail.shape()));
  }

  /**
   * Warns of an average that rests on a few visits to some state. If the energy is itself too short
   * of samples then so is everything, and another check says so.
   */
  Optional<Diagnostic> rareVisits(Average average) {
    int target = average.target();
    int column = average.column();
    if (!(estimates.effectiveSamples(target, 0) >= SamplingChecks.MIN_EFFECTIVE_SAMPLES)) {
      return Optional.empty();
    }
    Diagnostic found = average.has(Code.RARE_VISITS, cures(average));
    if (estimates.isConstant(target, column)) {
      double value = estimates.mean(target, column).value();
      // Only a molecule has no search, which would have found a likely state that walkers missed.
      boolean unsearched = progress.experiment().model().is(Trait.FORCE_FIELD);
      return (unsearched && !isSeenWhenHotter(average) ? found : found.asNote())
          .when(column > 0 && (value == 0 || value == 1));
    }
    boolean negligible = estimates.isNegligible(target, column) && isSeenWhenHotter(average);
    return (negligible ? found.asNote() : found).when(restsOnFewVisits(target, column));
  }

  /** Windows lead to a state, but are no help if the walkers are already tempered along some. */
  private Cure[] cures(Average average) {
    return average.column() > 0 && progress.experiment().along().isEmpty()
        ? new Cure[] {Cure.ALONG_OBSERVABLE, Cure.MANY_MORE_STEPS}
        : new Cure[] {Cure.MANY_MORE_STEPS};
  }

  /**
   * A steady tail, such as a lognormal's, leaves the variance to a few samples but not the mean.
   */
  private boolean restsOnFewVisits(int target, int column) {
    return estimates.largestInfluenceOnMean(target, column) > MAX_INFLUENCE
        || (estimates.relativeErrorOfVariance(target, column) > MAX_VARIANCE_ERROR
            && farthestTail(target, column).filter(Tail::isSteady).isEmpty());
  }

  /** If hotter walkers often reach a state, then its tiny weight here is not for want of visits. */
  private boolean isSeenWhenHotter(Average average) {
    SumIndex index = estimates.index();
    int first = index.has(SumIndex.Option.AVERAGES_HOT_END) ? index.hotEnd() : index.reported(0);
    return IntStream.range(first, average.target())
        .anyMatch(
            hotter ->
                !estimates.isConstant(hotter, average.column())
                    && estimates.relativeErrorOfVariance(hotter, average.column())
                        <= MAX_VARIANCE_ERROR);
  }

  private Optional<Tail> farthestTail(int target, int column) {
    return Tail.of(estimates, target, column).stream().max(Comparator.comparingDouble(Tail::reach));
  }
}
