package isst.sampler.metropolis;

import isst.density.End;
import isst.density.ExactTerm;
import isst.density.SampledDensity;
import isst.ensemble.BatchSampler;
import isst.ensemble.Tally;
import isst.ensemble.WalkerLanes;
import isst.estimate.Estimates;
import isst.estimate.SumIndex;
import isst.experiment.Adaptation;
import isst.experiment.Pass;
import isst.experiment.SamplingPhase;
import isst.experiment.Tuning;
import isst.fitting.Draw;
import isst.fitting.Scales;
import isst.fitting.WeightedDraws;
import isst.search.Hops;
import isst.search.Search;
import java.util.List;
import java.util.Optional;

/**
 * Samples the hot end at length. A narrow well can be found only if some walker passes through its
 * basin, so this sets how small a basin the run can see.
 */
record Exploring() implements SamplingPhase {
  private static final int UNITS = 25;
  private static final int DRAWS = 6_000;

  /** How many of the draws are later quenched, besides the steepest points. */
  private static final int LEADS = 160;

  /** The exact term has this large share in this phase, since independent draws explore best. */
  private static final double EXACT_SHARE = 5;

  @Override
  public String name() {
    return "exploring";
  }

  @Override
  public long steps(Pass pass) {
    return isEntering(pass) || Paths.areUsed(pass.experiment())
        ? new Settling().steps(pass)
        : UNITS * MetropolisPasses.unit(pass.experiment());
  }

  /** Whether the first pass found no way down, so that this one belongs to {@link Entering}. */
  private static boolean isEntering(Pass pass) {
    return pass.number() > 0;
  }

  @Override
  public SumIndex sumIndex(Pass pass) {
    return MetropolisPasses.sumsAtColdest(pass);
  }

  @Override
  public BatchSampler open(Pass pass, WalkerLanes walkers, Tally tally) {
    if (isEntering(pass)) {
      return new Settling().open(pass, walkers, tally);
    }
    SampledDensity usual = pass.tuning().density();
    Optional<ExactTerm> larger =
        usual
            .exact(End.HOT)
            .map(term -> new ExactTerm(End.HOT, term.fit(), term.logZ(), EXACT_SHARE));
    Pass eager = pass.with(pass.tuning().with(usual.withExact(End.HOT, larger)));
    return MetropolisPasses.atColdest(eager, StepTuning.BETWEEN_PASSES, DRAWS, walkers, tally);
  }

  @Override
  public Adaptation learn(Pass pass, Tally tally, Estimates estimates) {
    if (isEntering(pass)) {
      return Entering.learn(pass, tally);
    }
    List<Draw> draws = MetropolisPasses.draws(tally);
    Tuning tuning =
        ExactTerms.refitHot(pass.experiment(), pass.tuning(), draws)
            .with(FitTrials.after(pass, draws));
    if (Scales.suitsDense(pass.experiment().model())) {
      WeightedDraws sample = WeightedDraws.at(tuning.ladder().coldest(), draws);
      tuning =
          tuning
              .with(tuning.get(Search.class).withLeads(sample.resample(LEADS)))
              .with(tuning.get(Hops.class).withMarginalsOf(sample.resample(DRAWS)));
    }
    if (Entering.isNeeded(pass.experiment(), tuning.ladder(), draws)) {
      return Adaptation.again(Entering.begin(pass.experiment(), tuning, draws));
    }
    return Adaptation.done(Cooling.stepDown(pass.experiment(), tuning, draws, tally));
  }
}
