package isst.phase;

import isst.dynamics.ExactNode;
import isst.dynamics.Proposals;
import isst.ensemble.BatchIntegrator;
import isst.ensemble.Tally;
import isst.estimate.Estimates;
import isst.estimate.SumIndex;
import isst.fitting.Draw;
import isst.fitting.Weighted;
import java.util.ArrayList;
import java.util.List;

/**
 * Samples the cold end, and fits the first exact node there. Then it spreads the walkers over all
 * the nodes in proportion to their shares, as they will be in equilibrium.
 */
record Fitting() implements Phase {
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
    return pass.warmUpSums(MetropolisPasses.coldest(pass.tuning()), false);
  }

  @Override
  public BatchIntegrator integrator(Pass pass, Tally tally) {
    return MetropolisPasses.atColdest(pass, tally, DRAWS, false);
  }

  @Override
  public Lesson learn(Pass pass, Tally tally, Estimates estimates) {
    Tuning tuning = pass.tuning();
    List<Draw> draws = MetropolisPasses.draws(tally);
    Proposals stepped =
        MetropolisPasses.withAdaptedSteps(
            tuning.proposals().orElseThrow(), tuning.ladder().size() - 1, tally);
    Tuning fitted =
        ExactNodes.refitCold(pass.experiment(), tuning.with(stepped), draws).withCentre(estimates);
    List<double[]> cold =
        Weighted.at(tuning.ladder().coldest(), draws).resample(Positions.count(pass.experiment()));
    return Lesson.done(fitted.with(new Positions(spread(fitted, cold), List.of())));
  }

  private static List<double[]> spread(Tuning tuning, List<double[]> cold) {
    Proposals proposals = tuning.proposals().orElseThrow();
    double hotShare = proposals.hot().map(ExactNode::share).orElse(0.0);
    double total = hotShare + 1 + proposals.cold().map(ExactNode::share).orElse(0.0);
    List<double[]> byNode = tuning.positions().byNode();
    List<double[]> starts = new ArrayList<>();
    for (int i = 0; i < cold.size(); i++) {
      double alongLadder = Math.max(0, (i + 0.5) / cold.size() * total - hotShare);
      int node = (int) (alongLadder * tuning.ladder().size());
      starts.add(node < byNode.size() ? byNode.get(node) : cold.get(i));
    }
    return starts;
  }
}
