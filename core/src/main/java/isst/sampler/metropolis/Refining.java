package isst.sampler.metropolis;

import isst.density.End;
import isst.density.ExactTerm;
import isst.density.Ladder;
import isst.density.PooledLearning;
import isst.ensemble.BatchSampler;
import isst.ensemble.Tally;
import isst.ensemble.WalkerLanes;
import isst.estimate.Estimates;
import isst.experiment.Adaptation;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.experiment.PriorReach;
import isst.experiment.SamplingPhase;
import isst.experiment.Tuning;
import isst.fitting.Draw;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Samples all the nodes together, as production will, and after each pass improves the weights, the
 * steps, the scales and the exact terms. Walkers that cooling copied from one another separate
 * here.
 *
 * @param units the length of the first pass; each later one is 1.5 times as long
 * @param repeats whether it makes a second pass, and more while shares are far from their targets
 */
record Refining(int units, boolean repeats) implements SamplingPhase {
  static final Refining SHORT_PASS = new Refining(15, false);
  static final Refining LONG_PASS = new Refining(25, false);
  static final Refining UNTIL_SETTLED = new Refining(25, true);

  /** Shares within this factor of their targets cost little. */
  private static final double SETTLED = 4;

  /**
   * If the cold fit's log Z changes by more than this, the fit is still gaining or reweighing
   * modes.
   */
  private static final double SETTLED_LOG_Z = 0.3;

  /**
   * If it rises by this much and the fit has gained a component, the fit is still spreading, as
   * along a curved ridge whose ends walkers reach only with its help.
   */
  private static final double SPREADING_LOG_Z = 0.03;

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
  public BatchSampler open(Pass pass, WalkerLanes walkers, Tally tally) {
    return new MetropolisSampler(
        pass, StepTuning.BETWEEN_PASSES, MetropolisSampler.MAX_DRAWS, walkers, tally);
  }

  @Override
  public Adaptation learn(Pass pass, Tally tally, Estimates estimates) {
    Experiment experiment = pass.experiment();
    Tuning tuning = pass.tuning();
    Ladder ladder = tuning.ladder();
    List<Draw> draws = MetropolisPasses.draws(tally);
    double[] logZ = estimates.logZAtNodes();

    Tuning learned =
        MetropolisPasses.withBetterMoves(PriorReach.follow(experiment, tuning, draws), tally, draws)
            .withLadder(ladder, betterWeights(pass, tally, estimates))
            .withCentre(estimates);

    int passes = pass.number() + 1;
    boolean settled =
        PooledLearning.imbalance(ladder, tuning.logWeights(), logZ) < StrictMath.log(SETTLED);
    boolean affordable =
        IntStream.rangeClosed(0, passes).mapToLong(number -> length(pass, number)).sum()
            <= experiment.warmUp();
    boolean again = repeats && (passes == 1 || (!settled && affordable));
    Adaptation next =
        FitTrials.refit(pass, new Adaptation(learned, again), draws, repeats && affordable);
    return repeats && affordable && isStillChanging(tuning, next.tuning())
        ? Adaptation.again(next.tuning())
        : next;
  }

  /**
   * Returns the ladder's log weights after a pass. Until walkers have crossed the ladder, a node's
   * share reflects their starts more than its weight, so the update is damped.
   */
  static double[] betterWeights(Pass pass, Tally tally, Estimates estimates) {
    double credit = 1 / (1 + 8.0 * tally.roundTrips() / pass.experiment().walkers());
    return PooledLearning.updateGently(
        pass.tuning().ladder(), pass.tuning().logWeights(), estimates.logZAtNodes(), credit);
  }

  private static boolean isStillChanging(Tuning before, Tuning after) {
    double rise = fittedLogZ(after) - fittedLogZ(before);
    return Math.abs(rise) > SETTLED_LOG_Z
        || (rise > SPREADING_LOG_Z && components(after) > components(before));
  }

  private static int components(Tuning tuning) {
    return tuning
        .density()
        .exact(End.COLD)
        .flatMap(ExactTerm::mixture)
        .map(fit -> fit.major().components().size())
        .orElse(0);
  }

  private static double fittedLogZ(Tuning tuning) {
    return tuning.density().exact(End.COLD).map(ExactTerm::logZ).orElse(Double.NaN);
  }
}
