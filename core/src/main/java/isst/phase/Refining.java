package isst.phase;

import isst.ensemble.BatchIntegrator;
import isst.ensemble.DrawSchedule;
import isst.ensemble.Tally;
import isst.estimate.Estimates;
import isst.experiment.Experiment;
import isst.fitting.Draw;
import isst.tempering.Ladder;
import isst.tempering.PooledLearning;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Samples all the nodes together, as production will, and after each pass improves the weights, the
 * steps, the scales and the exact nodes. Walkers that cooling made as copies part ways here.
 *
 * @param units the length of the first pass; each later one is half as long again
 * @param fewestPasses after which it goes on only while the shares are far from their targets
 */
record Refining(int units, int fewestPasses, int mostPasses) implements Phase {

  /** Shares within this factor of their targets cost little. */
  private static final double SETTLED = 4;

  @Override
  public String name() {
    return "refining";
  }

  @Override
  public long steps(Pass pass) {
    return length(pass, pass.number());
  }

  private long length(Pass pass, int number) {
    return Math.round(
        units * MetropolisPasses.unit(pass.experiment()) * StrictMath.pow(1.5, number));
  }

  @Override
  public BatchIntegrator integrator(Pass pass, Tally tally) {
    return pass.overAllStates(
        Optional.of(DrawSchedule.of(pass.experiment(), pass.steps(), DrawSchedule.MOST)),
        Optional.empty(),
        tally);
  }

  @Override
  public Lesson learn(Pass pass, Tally tally, Estimates estimates) {
    Experiment experiment = pass.experiment();
    Tuning tuning = pass.tuning();
    Ladder ladder = tuning.ladder();
    List<Draw> draws = MetropolisPasses.draws(tally);
    double[] logZ = estimates.logZAtNodes();
    // Until walkers have crossed the ladder, a node's share says more of where they began than of
    // its weight. So each is credited with a part of its target.
    double credit = 1 / (1 + 8 * tally.total(Tally.ROUND_TRIPS) / experiment.walkers());
    Tuning learned =
        MetropolisPasses.withBetterMoves(tuning, tally, draws)
            .withLadder(
                ladder, PooledLearning.updateGently(ladder, tuning.logWeights(), logZ, credit))
            .withCentre(estimates);
    learned =
        ExactNodes.refitCold(experiment, ExactNodes.refitHot(experiment, learned, draws), draws);

    int passes = pass.number() + 1;
    boolean settled =
        PooledLearning.imbalance(ladder, tuning.logWeights(), logZ) < StrictMath.log(SETTLED);
    boolean affordable =
        IntStream.rangeClosed(0, passes).mapToLong(number -> length(pass, number)).sum()
            <= experiment.warmUp();
    return passes < fewestPasses || (!settled && affordable && passes < mostPasses)
        ? Lesson.again(learned)
        : Lesson.done(learned);
  }
}
