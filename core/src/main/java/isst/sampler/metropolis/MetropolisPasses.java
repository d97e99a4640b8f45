package isst.sampler.metropolis;

import isst.density.End;
import isst.density.Ladder;
import isst.density.SampledDensity;
import isst.ensemble.BatchSampler;
import isst.ensemble.FiniteDraws;
import isst.ensemble.Tally;
import isst.ensemble.WalkerLanes;
import isst.estimate.SumIndex;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.experiment.Tuning;
import isst.fitting.Clusters;
import isst.fitting.Draw;
import isst.fitting.ScaleFit;
import isst.fitting.Scales;
import isst.model.Model;
import isst.model.Trait;
import isst.settings.Setting;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What the phases of a Metropolis warm-up have in common. */
final class MetropolisPasses {
  /** The default warm-up, in {@link #unit}s. A run seldom needs a third of it. */
  static final long UNITS_IN_WARM_UP = 640;

  private static final long DRAWS_PER_COORDINATE = 300;

  private MetropolisPasses() {}

  /**
   * Returns the steps in which walkers make enough draws at one node to place the next. Steps on a
   * path are as good in any dimension, so with paths the unit does not grow.
   */
  static long usualUnit(Model model, Setting.Path path, int walkers) {
    double forSize =
        Paths.areUsed(model, path) ? 1 : Math.max(1, Math.sqrt(model.dimension() / 30.0));
    // Integers move one or two at a time.
    double forIntegers = model.integers().size() / 20.0;
    return Math.round(60 * Math.max(forSize, forIntegers) * Math.max(1, 32.0 / walkers));
  }

  /**
   * Returns the steps of one cooling pass, the unit of every other phase's length. It is {@link
   * #usualUnit}, unless run.warm-up is much shorter than its default, or longer.
   */
  static long unit(Experiment experiment) {
    long usual = usualUnit(experiment.model(), Paths.pathOf(experiment), experiment.walkers());
    long longer = experiment.warmUp() / UNITS_IN_WARM_UP;
    return Math.max(Math.max(10, longer), Math.min(usual, experiment.warmUp() / 100));
  }

  /**
   * Returns how many draws a pass keeps, given how many it would in the usual warm-up. Fitting them
   * costs a small model more than making them, so a shorter warm-up keeps fewer. An external
   * model's draws are too dear to waste, and so are the few of a run that has no warm-up.
   */
  static int drawsToKeep(int usualDraws, Experiment experiment) {
    Model model = experiment.model();
    long usualUnit = usualUnit(model, Paths.pathOf(experiment), experiment.walkers());
    long scaled =
        Math.max(
            usualDraws * unit(experiment) / usualUnit, DRAWS_PER_COORDINATE * model.dimension());
    boolean areScarce = model.is(Trait.EXTERNAL) || experiment.warmUp() == 0;
    return areScarce ? usualDraws : (int) Math.min(usualDraws, scaled);
  }

  /**
   * Returns a sampler of only the coldest node so far. While the ladder has just one node, any hot
   * exact term is sampled with it.
   */
  static BatchSampler atColdest(
      Pass pass, StepTuning stepTuning, int draws, WalkerLanes walkers, Tally tally) {
    Tuning tuning = pass.tuning();
    int node = End.COLD.nodeOf(tuning.ladder());
    SampledDensity density =
        SampledDensity.at(tuning.ladder().coldest())
            .withExact(End.HOT, tuning.density().exact(End.HOT).filter(term -> node == 0));
    Tuning alone = tuning.with(density).with(tuning.get(Proposals.class).select(node));
    return new MetropolisSampler(pass.with(alone), stepTuning, draws, walkers, tally);
  }

  /** Returns the sums of a pass that samples only the coldest node so far. */
  static SumIndex sumsAtColdest(Pass pass) {
    return pass.warmUpSums(Ladder.single(pass.tuning().ladder().coldest()));
  }

  /**
   * Returns the draws of a pass.
   *
   * @throws isst.ensemble.Divergence if the model was finite at none of them
   */
  static List<Draw> draws(Tally tally) {
    return FiniteDraws.require(
        tally.points(MetropolisSampler.DRAWS).points().stream().map(Draw::of).toList());
  }

  /** Returns the draws of a pass by walker, for each walker that gave at least two. */
  static List<Clusters.Trace> traces(Tally tally) {
    Map<Integer, List<Draw>> byWalker = new TreeMap<>();
    tally
        .points(MetropolisSampler.DRAWS)
        .forEach(
            (key, packed) ->
                byWalker
                    .computeIfAbsent((int) (key / Setting.MAX_STEPS), id -> new ArrayList<>())
                    .add(Draw.of(packed)));
    return FiniteDraws.require(
        byWalker.entrySet().stream()
            .filter(own -> own.getValue().size() > 1)
            .map(own -> new Clusters.Trace(own.getKey(), own.getValue()))
            .toList());
  }

  /** Returns the tuning on a ladder of only some of its nodes, with their weights and proposals. */
  static Tuning withOnly(int[] kept, Ladder ladder, Tuning tuning) {
    double[] logWeights =
        Arrays.stream(kept).mapToDouble(node -> tuning.logWeights()[node]).toArray();
    return tuning
        .withLadder(ladder, ladder.normalise(logWeights))
        .with(tuning.get(Proposals.class).select(kept));
  }

  /** Returns the tuning with better steps and scales, after a pass over all the nodes. */
  static Tuning withBetterMoves(Tuning tuning, Tally tally, List<Draw> draws) {
    Proposals stepped = tuning.get(Proposals.class).adapted(0, tally);
    Scales scales = ScaleFit.refine(stepped.scales(), tuning.ladder().nodes(), draws);
    return tuning.with(new Proposals(scales, stepped.steps())).with(Positions.NONE);
  }
}
