package isst.phase;

import isst.ensemble.BatchIntegrator;
import isst.ensemble.LangevinIntegrator;
import isst.ensemble.Tally;
import isst.estimate.Estimates;
import isst.estimate.SumIndex;
import isst.experiment.Experiment;
import isst.experiment.Relaxation;
import isst.model.Trait;
import isst.tempering.Ladder;
import isst.tempering.TemperatureSchedule;
import java.util.stream.LongStream;

/**
 * Looks for basins that the run would miss. Throw-away walkers are heated far past the hot end and
 * cooled to it again, and the results are later compared with where they settled.
 */
record Scouting(Experiment experiment, Relaxation relaxation) implements Phase {
  private static final int NODES = 8;

  /** How many times hotter than the hot end scouts get. */
  private static final double HEAT = 32;

  /** The same for a heat-sensitive model: a molecule that got much hotter would isomerise. */
  private static final double GENTLE_HEAT = 2;

  @Override
  public String name() {
    return "scouting";
  }

  private Ladder ladder() {
    double beta = experiment.ladder().betaMin();
    double heat = experiment.model().is(Trait.HEAT_SENSITIVE) ? GENTLE_HEAT : HEAT;
    return Ladder.geometric(beta / heat, beta, NODES);
  }

  /**
   * Returns the step at which scouts leave each node. At the last they equilibrate, and are then
   * measured for as long.
   */
  private long[] turnEnds() {
    long[] ends =
        LongStream.rangeClosed(1, NODES).map(i -> i * relaxation.settlingSteps()).toArray();
    ends[NODES - 1] +=
        2
            * (experiment.isTempered() || experiment.along().isPresent()
                ? relaxation.equilibrationSteps()
                : experiment.warmUp());
    return ends;
  }

  @Override
  public long steps(Pass pass) {
    return turnEnds()[NODES - 1];
  }

  @Override
  public SumIndex sumIndex(Pass pass) {
    return pass.warmUpSums(ladder(), true);
  }

  @Override
  public BatchIntegrator integrator(Pass pass, Tally tally) {
    return new LangevinIntegrator(
        experiment,
        relaxation.dynamics(),
        name(),
        (energy, random) -> new TemperatureSchedule(energy, ladder().nodes(), turnEnds()),
        tally);
  }

  @Override
  public Lesson learn(Pass pass, Tally tally, Estimates estimates) {
    return Lesson.done(pass.tuning().with(Moments.atColdest(estimates)));
  }

  @Override
  public boolean discardsWalkers() {
    return true;
  }
}
