package isst.experiment;

import isst.diagnostics.Cure;
import isst.diagnostics.Diagnostic;
import isst.ensemble.BatchSampler;
import isst.ensemble.Tally;
import isst.ensemble.WalkerLanes;
import isst.estimate.SumIndex;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The interface through which the rest of isst uses a sampling algorithm. Each implementation is a
 * package under {@code isst.sampler}, with its moves, phases, tuning, statistics and checks.
 * Immutable.
 */
public interface Sampler {
  /** Returns the phases of the warm-up, in order. */
  List<Phase> warmUp(Experiment experiment);

  /** Returns the tuning before the first step, given one that holds only the density. */
  Tuning initialTuning(Experiment experiment, Tuning common);

  /** Returns a batch sampler for the whole density of a pass. */
  BatchSampler open(Pass pass, WalkerLanes walkers, Tally tally);

  /** Returns how the samples of production are to be summed. */
  Set<SumIndex.Option> sumOptions(Experiment experiment);

  /**
   * Returns a log weight so low that a sample cannot matter at the coldest reported β, even if some
   * of its values are undefined. It is −∞ unless the sampler knows the scale of the weights.
   */
  default double negligibleLogWeight(Pass pass) {
    return Double.NEGATIVE_INFINITY;
  }

  /** Returns the reasons to doubt a run that depend on how it was sampled. */
  Stream<Optional<Diagnostic>> checks(Progress progress);

  /** Returns the cure that works for this sampler, in place of one that a general check advises. */
  Cure cure(Cure general, Experiment experiment);

  /** Whether walkers have mixed enough for run.until to trust their errors. */
  default boolean mayStop(Progress progress) {
    return progress.hasCrossedRange();
  }

  /** Returns the first step after the given one at which a pass is to be {@link #review}ed. */
  default long nextReview(Pass pass, long after) {
    return Long.MAX_VALUE;
  }

  /**
   * Returns a pass of the warm-up to go back to, if production has shown that more must be learned.
   */
  default Optional<Pass> review(Pass pass, Tally tally) {
    return Optional.empty();
  }

  /** Returns the steps between the warm-up's observations, which observe.every does not change. */
  default long warmUpObserveEvery(Experiment experiment) {
    return 10;
  }

  /** Returns a rough upper bound on the bytes that a warm-up tally takes, besides its sums. */
  default double warmUpBytes(Experiment experiment) {
    return 0;
  }

  /**
   * Returns the steps of each phase that run.warm-up does not limit, by the phase's name. They are
   * the planned steps, or the steps actually made if {@code pass} is production.
   */
  default Map<String, Long> preparation(Pass pass) {
    return Map.of();
  }

  /** The time that a step stands for, if the walkers follow a dynamics. */
  default OptionalDouble timeStep() {
    return OptionalDouble.empty();
  }
}
