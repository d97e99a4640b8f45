package isst.phase;

import isst.dynamics.ExactNode;
import isst.dynamics.Proposals;
import isst.ensemble.BatchIntegrator;
import isst.ensemble.Tally;
import isst.estimate.Estimates;
import isst.fitting.Draw;
import isst.fitting.Weighted;
import java.util.List;

/**
 * Samples the hot end at length. A narrow well can be found only if some walker passes through its
 * basin, so this sets how small a basin the run can see.
 */
record Exploring() implements Phase {
  private static final int UNITS = 25;
  private static final int DRAWS = 6_000;

  /** How many of the draws are later quenched, besides the steepest points. */
  private static final int LEADS = 160;

  /** The exact node's share here, where its independent draws explore best. */
  private static final double EXACT_SHARE = 5;

  @Override
  public String name() {
    return "exploring";
  }

  @Override
  public long steps(Pass pass) {
    return UNITS * MetropolisPasses.unit(pass.experiment());
  }

  @Override
  public BatchIntegrator integrator(Pass pass, Tally tally) {
    Proposals usual = pass.tuning().proposals().orElseThrow();
    Proposals eager =
        usual.with(
            usual.hot().map(node -> new ExactNode(node.fit(), node.logZ(), EXACT_SHARE)),
            usual.cold());
    return MetropolisPasses.atColdest(pass.with(pass.tuning().with(eager)), tally, DRAWS, false);
  }

  @Override
  public Lesson learn(Pass pass, Tally tally, Estimates estimates) {
    List<Draw> draws = MetropolisPasses.draws(tally);
    Tuning tuning = ExactNodes.refitHot(pass.experiment(), pass.tuning(), draws);
    List<double[]> leads =
        ExactNodes.canFit(pass.experiment())
            ? Weighted.at(tuning.ladder().coldest(), draws).resample(LEADS)
            : List.of();
    return Lesson.done(
        Cooling.stepDown(
            pass.experiment(), tuning.with(tuning.search().withLeads(leads)), draws, tally));
  }
}
