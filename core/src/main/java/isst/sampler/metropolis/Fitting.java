package isst.sampler.metropolis;

import isst.density.End;
import isst.density.ExactTerm;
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
import isst.fitting.WeightedDraws;
import java.util.ArrayList;
import java.util.List;

/**
 * Samples the cold end, and fits the first exact term there. Then it spreads the walkers over all
 * the nodes in proportion to their shares, as they will be in equilibrium.
 */
record Fitting() implements SamplingPhase {
  private static final int UNITS = 6;
  private static final int DRAWS = 4_000;

  @Override
  public String name() {
    return "fitting";
  }

  @Override
  public long steps(Pass pass) {
    return UNITS * MetropolisPasses.unit(pass.experiment());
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
    Tuning tuning = pass.tuning();
    List<Draw> draws = MetropolisPasses.draws(tally);
    Proposals stepped = tuning.get(Proposals.class).adapted(tuning.ladder().size() - 1, tally);
    Tuning fitted =
        ExactTerms.refitCold(pass.experiment(), tuning.with(stepped), draws).withCentre(estimates);
    List<double[]> cold =
        WeightedDraws.at(tuning.ladder().coldest(), draws)
            .resample(Positions.count(pass.experiment()));
    return Adaptation.done(fitted.with(new Positions(spread(fitted, cold), List.of())));
  }

  private static List<double[]> spread(Tuning tuning, List<double[]> cold) {
    double hotShare = tuning.density().exact(End.HOT).map(ExactTerm::share).orElse(0.0);
    double total =
        hotShare + 1 + tuning.density().exact(End.COLD).map(ExactTerm::share).orElse(0.0);
    List<double[]> byNode = tuning.get(Positions.class).byNode();
    List<double[]> starts = new ArrayList<>();
    for (int i = 0; i < cold.size(); i++) {
      double alongLadder = Math.max(0, (i + 0.5) / cold.size() * total - hotShare);
      int node = (int) (alongLadder * tuning.ladder().size());
      starts.add(node < byNode.size() ? byNode.get(node) : cold.get(i));
    }
    return starts;
  }
}
