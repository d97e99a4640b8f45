package isst.sampler.metropolis;

import isst.density.End;
import isst.density.ExactTerm;
import isst.density.SampledDensity;
import isst.experiment.Adaptation;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.experiment.Tuning;
import isst.fitting.Draw;
import isst.fitting.LogSums;
import isst.fitting.WeightedDraws;
import isst.input.Binary;
import isst.model.Model;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Judges each end's fitted term by its own draws, and gives up on an end that no fit can match.
 *
 * <p>A fit can cover the draws that it was made from and still be useless. If the density lies
 * along a thin curved sheet, as for a cluster that is free to turn, nearly all the fit's volume is
 * off that sheet. Walkers then waste their steps at the exact node, and seldom get back.
 *
 * @param failures for each {@link End}, how many fits in succession have failed when sampled
 */
record FitTrials(List<Integer> failures) implements Tuning.State {

  static final FitTrials NONE = new FitTrials(Collections.nCopies(End.values().length, 0));

  /** A fit fails if a smaller fraction of its draws than this are typical of its end. */
  private static final double MIN_OVERLAP = 0.005;

  /** A trial with fewer effective draws from the fit than this shows nothing. */
  private static final double MIN_DRAWS = 100;

  private static final int MAX_FAILURES = 2;

  /** Returns the trials so far, with those of a pass that has kept these draws. */
  static FitTrials after(Pass pass, List<Draw> draws) {
    FitTrials before = pass.tuning().get(FitTrials.class);
    return new FitTrials(
        Stream.of(End.values())
            .map(
                end ->
                    overlap(pass.tuning(), end, draws)
                        .map(overlap -> overlap < MIN_OVERLAP ? before.failuresAt(end) + 1 : 0)
                        .orElse(before.failuresAt(end)))
            .toList());
  }

  /**
   * Returns what a pass of {@link Refining} has learned, with a new fit at each end that deserves
   * one. After a failure, no fit goes into production untried.
   *
   * @param mayRepeat whether there is room for one more pass. A failure calls for one, since the
   *     misfit held up the walkers from which the weights were learned.
   */
  static Adaptation refit(Pass pass, Adaptation learned, List<Draw> draws, boolean mayRepeat) {
    Experiment experiment = pass.experiment();
    FitTrials before = pass.tuning().get(FitTrials.class);
    FitTrials trials = after(pass, draws);
    boolean failed =
        Stream.of(End.values()).anyMatch(end -> trials.failuresAt(end) > before.failuresAt(end));
    boolean again = learned.repeats() || (failed && mayRepeat);
    boolean canTry =
        again
            || pass.plan().phases().stream()
                .skip(pass.index() + 1L)
                .anyMatch(Refining.class::isInstance);
    Tuning tuning = learned.tuning().with(trials);
    for (End end : End.values()) {
      if (trials.failuresAt(end) >= (canTry ? MAX_FAILURES : 1)) {
        tuning = tuning.with(tuning.density().withExact(end, Optional.empty()));
      } else if (end == End.HOT) {
        tuning = ExactTerms.refitHot(experiment, tuning, draws);
      } else {
        tuning = ExactTerms.refitCold(experiment, tuning, draws);
      }
    }
    SampledDensity next = tuning.density();
    boolean dropped =
        pass.tuning().density().exact().stream().anyMatch(term -> next.exact(term.end()).isEmpty());
    return new Adaptation(
        dropped ? tuning.with(onLadder(experiment, tuning, draws)) : tuning, again);
  }

  private int failuresAt(End end) {
    return failures.get(end.ordinal());
  }

  /**
   * Returns the mean of min(1, p/Zq) over the fit q, where p is its end's density. Z is the lower
   * of the term's estimate and the pass's, so that a fit is not blamed for a mode that it lacks.
   * The result is empty if the pass did not try a fit at that end.
   */
  private static Optional<Double> overlap(Tuning sampled, End end, List<Draw> draws) {
    Optional<ExactTerm> term =
        sampled.density().exact(end).filter(each -> each.mixture().isPresent());
    if (term.isEmpty()) {
      return Optional.empty();
    }
    double beta = sampled.ladder().nodes()[end.nodeOf(sampled.ladder())];
    ToDoubleFunction<double[]> logFit = term.get().mixture().orElseThrow()::logDensity;
    double[] ofFit = logWeights(draws, draw -> logFit.applyAsDouble(draw.position()));
    double[] ofEnd = logWeights(draws, draw -> draw.logTarget(beta));
    double logTotal = LogSums.of(ofFit);
    double logZ = Math.min(term.get().logZ(), LogSums.of(ofEnd) - logTotal);
    double[] shared = new double[draws.size()];
    Arrays.setAll(shared, n -> Math.min(ofFit[n], ofEnd[n] - logZ));
    return Optional.of(StrictMath.exp(LogSums.of(shared) - logTotal))
        .filter(overlap -> WeightedDraws.effectiveSizeOfLogs(ofFit) >= MIN_DRAWS);
  }

  private static double[] logWeights(List<Draw> draws, ToDoubleFunction<Draw> logDensity) {
    return draws.stream()
        .mapToDouble(draw -> logDensity.applyAsDouble(draw) - draw.logSampled())
        .toArray();
  }

  /**
   * Returns starts that are spread evenly over the ladder's nodes. A walker that a dropped term had
   * just drawn may be on a slope too steep for any step to be accepted.
   */
  private static Positions onLadder(Experiment experiment, Tuning tuning, List<Draw> draws) {
    int count = Positions.count(experiment);
    List<List<double[]>> byNode =
        Arrays.stream(tuning.ladder().nodes())
            .mapToObj(beta -> WeightedDraws.at(beta, draws).resample(count))
            .toList();
    return new Positions(
        IntStream.range(0, count)
            .mapToObj(i -> byNode.get((2 * i + 1) * byNode.size() / (2 * count)).get(i))
            .toList(),
        List.of());
  }

  @Override
  public void write(DataOutput out) throws IOException {
    for (int count : failures) {
      out.writeInt(count);
    }
  }

  @Override
  public FitTrials read(ByteBuffer in, Model model, int nodes) {
    return new FitTrials(
        Stream.of(End.values()).map(end -> Binary.count(in.getInt(), Integer.MAX_VALUE)).toList());
  }
}
