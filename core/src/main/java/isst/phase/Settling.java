package isst.phase;

import isst.dynamics.Proposals;
import isst.ensemble.BatchIntegrator;
import isst.ensemble.Tally;
import isst.estimate.Estimates;
import isst.fitting.Draw;
import isst.fitting.ScaleFit;
import isst.fitting.Scales;
import isst.fitting.Weighted;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Brings Metropolis walkers from their start to the hot end, and finds its scales. Nothing is known
 * of those at first, so each walker adapts its own step. Passes repeat until the scales hold still.
 */
record Settling() implements Phase {
  private static final int UNITS = 4;
  private static final int DRAWS = 2_500;
  private static final int MOST_PASSES = 8;

  /** The scales have settled when none changes by more than this factor. */
  private static final double SETTLED = 1.6;

  @Override
  public String name() {
    return "settling";
  }

  @Override
  public long steps(Pass pass) {
    return UNITS * MetropolisPasses.unit(pass.experiment());
  }

  @Override
  public BatchIntegrator integrator(Pass pass, Tally tally) {
    return MetropolisPasses.atColdest(pass, tally, DRAWS, true);
  }

  @Override
  public Lesson learn(Pass pass, Tally tally, Estimates estimates) {
    Tuning tuning = pass.tuning();
    List<Draw> draws = MetropolisPasses.draws(tally);
    Weighted sample = Weighted.at(tuning.ladder().coldest(), draws);
    Proposals old = tuning.proposals().orElseThrow();
    Scales both = ScaleFit.extend(old.scales(), sample);
    Tuning learned =
        tuning
            .with(Proposals.of(both.select(IntStream.of(1))).with(old.hot(), old.cold()))
            .with(new Positions(sample.resample(Positions.count(pass.experiment())), List.of()));
    boolean settled =
        ScaleFit.largestChange(both) < SETTLED || ExactNodes.hasPrior(pass.experiment());
    return !settled && pass.number() + 1 < MOST_PASSES
        ? Lesson.again(learned)
        : Lesson.done(ExactNodes.refitHot(pass.experiment(), learned, draws));
  }
}
