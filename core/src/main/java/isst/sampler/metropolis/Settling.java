package isst.sampler.metropolis;

import isst.ensemble.BatchSampler;
import isst.ensemble.Tally;
import isst.ensemble.WalkerLanes;
import isst.estimate.Estimates;
import isst.experiment.Adaptation;
import isst.experiment.Pass;
import isst.experiment.PriorReach;
import isst.experiment.SamplingPhase;
import isst.experiment.Tuning;
import isst.fitting.Draw;
import isst.fitting.ScaleFit;
import isst.fitting.Scales;
import isst.fitting.WeightedDraws;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Equilibrates walkers at the hot end, and learns that node's scales. No scales are known at first,
 * so each walker adapts its own step size. Passes repeat until the scales stop changing.
 */
record Settling() implements SamplingPhase {
  private static final int UNITS = 4;
  private static final int DRAWS = 2_500;
  private static final int MAX_PASSES = 8;

  /** The scales have settled when none changes by more than this factor. */
  static final double SETTLED = 1.6;

  /** A rise in the walkers' highest U by this much may have brought them to the prior's zero. */
  private static final double PRESSING = 50;

  @Override
  public String name() {
    return "settling";
  }

  @Override
  public long steps(Pass pass) {
    return UNITS * MetropolisPasses.unit(pass.experiment());
  }

  @Override
  public BatchSampler open(Pass pass, WalkerLanes walkers, Tally tally) {
    return MetropolisPasses.atColdest(pass, StepTuning.EACH_WALKER, DRAWS, walkers, tally);
  }

  @Override
  public Adaptation learn(Pass pass, Tally tally, Estimates estimates) {
    Tuning tuning = pass.tuning();
    List<Draw> draws = MetropolisPasses.draws(tally);
    WeightedDraws sample = WeightedDraws.at(tuning.ladder().coldest(), draws);
    // Node 0 of the result has the scales from before this pass, and node 1 the newly fitted
    // scales.
    Scales both = ScaleFit.extend(tuning.get(Proposals.class).scales(), sample);
    Tuning learned =
        PriorReach.follow(pass.experiment(), tuning, draws)
            .with(Proposals.of(both.select(IntStream.of(1))))
            .with(new Positions(sample.resample(Positions.count(pass.experiment())), List.of()));
    boolean settled =
        ScaleFit.largestChange(both) < SETTLED || ExactTerms.prior(pass.experiment()).isPresent();
    // At β above 0 the energy may be pulling walkers up the prior's tail, which opens by degrees.
    boolean pressing =
        sample.beta() > 0 && pass.number() > 0 && reach(learned) > reach(tuning) + PRESSING;
    return pass.number() + 1 < (pressing ? 4 * MAX_PASSES : MAX_PASSES) && (pressing || !settled)
        ? Adaptation.again(learned)
        : Adaptation.done(ExactTerms.refitHot(pass.experiment(), learned, draws));
  }

  private static double reach(Tuning tuning) {
    return PriorReach.in(tuning).orElse(PriorReach.START).untempered();
  }
}
