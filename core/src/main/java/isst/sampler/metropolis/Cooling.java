package isst.sampler.metropolis;

import isst.density.Ladder;
import isst.ensemble.BatchSampler;
import isst.ensemble.FiniteDraws;
import isst.ensemble.Tally;
import isst.ensemble.WalkerLanes;
import isst.estimate.Estimates;
import isst.estimate.SumIndex;
import isst.experiment.Adaptation;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.experiment.PriorReach;
import isst.experiment.SamplingPhase;
import isst.experiment.Tuning;
import isst.fitting.Draw;
import isst.fitting.ScaleFit;
import isst.fitting.WeightedDraws;
import isst.model.Model;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Places the ladder, one node in each pass. The next β is the coldest to which the last node's
 * draws can be reweighted. The reweighted draws give the new node's weight and scales. The walkers
 * are resampled from them too, so that none is left behind in a well that no longer matters.
 */
record Cooling() implements SamplingPhase {
  private static final int DRAWS = 1_300;

  /** Reweighting to the next node must keep this fraction of the draws' effective sample size. */
  private static final double KEPT = 0.6;

  /** The most nodes of a ladder whose cost is bounded. */
  private static final int BOUNDED_NODES = 20;

  /** A change of β that gives a forbidden energy zero weight, but alters no other weight. */
  private static final double MIN_CHANGE = 1e-140;

  @Override
  public String name() {
    return "cooling";
  }

  @Override
  public long steps(Pass pass) {
    return MetropolisPasses.unit(pass.experiment());
  }

  @Override
  public SumIndex sumIndex(Pass pass) {
    return MetropolisPasses.sumsAtColdest(pass);
  }

  @Override
  public BatchSampler open(Pass pass, WalkerLanes walkers, Tally tally) {
    return MetropolisPasses.atColdest(pass, StepTuning.BETWEEN_PASSES, DRAWS, walkers, tally);
  }

  @Override
  public Adaptation learn(Pass pass, Tally tally, Estimates estimates) {
    Experiment experiment = pass.experiment();
    Tuning learned = stepDown(experiment, pass.tuning(), MetropolisPasses.draws(tally), tally);
    if (learned.ladder().coldest() < experiment.ladder().coldest()) {
      return Adaptation.again(learned);
    }
    return Adaptation.done(
        experiment.placesNodes() ? learned : onGivenNodes(experiment.ladder(), learned));
  }

  /**
   * Returns the tuning with one more node, placed using draws from the coldest node so far. If that
   * node is already the cold end, only its step size is updated.
   */
  static Tuning stepDown(Experiment experiment, Tuning before, List<Draw> draws, Tally tally) {
    Tuning tuning = PriorReach.follow(experiment, before, draws);
    Ladder ladder = tuning.ladder();
    int last = ladder.size() - 1;
    Proposals proposals = tuning.get(Proposals.class).adapted(last, tally);
    WeightedDraws here = WeightedDraws.at(ladder.coldest(), draws);
    if (ladder.coldest() == experiment.ladder().coldest()) {
      return tuning.with(proposals);
    }
    double overlapping = nextBeta(experiment, ladder, draws);
    double needed = Paths.capsLadderNodes(experiment) ? toEndInTime(experiment, ladder) : 0;
    WeightedDraws next = WeightedDraws.at(Math.max(overlapping, needed), draws);
    // Across a gap one draw would have all the weight, so walkers go on as they are.
    WeightedDraws carried =
        needed > overlapping ? new WeightedDraws(here.draws(), needed, here.weights(), 0) : next;
    Ladder longer = ladder.withNodes(append(ladder.nodes(), next.beta()));
    double logWeight = tuning.logWeights()[last] - (next.logMean() - here.logMean());
    return (needed > overlapping
            ? tuning.with(tuning.get(PathState.class).withCoarseLadder())
            : tuning)
        .withLadder(longer, longer.normalise(append(tuning.logWeights(), logWeight)))
        .with(
            new Proposals(
                ScaleFit.extend(proposals.scales(), carried.thinned(DRAWS)),
                append(proposals.steps(), proposals.steps()[last])))
        .with(
            new Positions(
                carried.resample(Positions.count(experiment)),
                Stream.concat(
                        tuning.get(Positions.class).byNode().stream(), here.resample(1).stream())
                    .toList()));
  }

  /**
   * Returns the next of the β in equal ratios that reach the cold end within the bound on nodes.
   */
  private static double toEndInTime(Experiment experiment, Ladder ladder) {
    double cold = experiment.ladder().coldest();
    int left = BOUNDED_NODES - ladder.size();
    return left <= 1
        ? cold
        : ladder.coldest()
            * StrictMath.pow(cold / Math.max(MIN_CHANGE, ladder.coldest()), 1.0 / left);
  }

  /**
   * Returns the next node's β. It bisects on the logarithm of the change, whose scale is unknown.
   */
  static double nextBeta(Experiment experiment, Ladder ladder, List<Draw> draws) {
    FiniteDraws.require(draws.stream().filter(draw -> draw.energy() != Model.FORBIDDEN).toList());
    double beta = ladder.coldest();
    double furthest = furthest(experiment, beta);
    double needed = KEPT * WeightedDraws.effectiveSize(beta + MIN_CHANGE, draws);
    if (WeightedDraws.effectiveSize(furthest, draws) >= needed
        || ladder.size() + 1 >= Ladder.MAX_NODES) {
      return furthest;
    }
    double small = Math.max(MIN_CHANGE, 1e-9 * beta);
    double large = furthest - beta;
    while (large > 1.02 * small) {
      double middle = Math.sqrt(small) * Math.sqrt(large);
      if (WeightedDraws.effectiveSize(beta + middle, draws) >= needed) {
        small = middle;
      } else {
        large = middle;
      }
    }
    return Math.min(furthest, beta + small);
  }

  /** Returns the coldest β that the node after this one may have. */
  static double furthest(Experiment experiment, double beta) {
    return experiment.placesNodes()
        ? experiment.ladder().coldest()
        : Arrays.stream(experiment.ladder().nodes())
            .filter(node -> node > beta)
            .findFirst()
            .orElseThrow();
  }

  /** Drops the nodes that cooling put between those that the user asked for. */
  private static Tuning onGivenNodes(Ladder given, Tuning tuning) {
    int[] kept = Arrays.stream(given.nodes()).mapToInt(tuning.ladder()::nearest).toArray();

    List<double[]> typical = tuning.get(Positions.class).byNode();
    return MetropolisPasses.withOnly(kept, given, tuning)
        .with(
            new Positions(
                tuning.get(Positions.class).starts(),
                Arrays.stream(kept)
                    .filter(node -> node < typical.size())
                    .mapToObj(typical::get)
                    .toList()));
  }

  private static double[] append(double[] values, double last) {
    return DoubleStream.concat(Arrays.stream(values), DoubleStream.of(last)).toArray();
  }
}
