package isst.holding;

import isst.density.Ladder;
import isst.ensemble.BatchSampler;
import isst.ensemble.DrawSchedule;
import isst.ensemble.PointTable;
import isst.ensemble.Tally;
import isst.ensemble.WalkerLanes;
import isst.estimate.Estimates;
import isst.estimate.SumIndex;
import isst.experiment.Adaptation;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.experiment.SamplingPhase;
import isst.experiment.Tuning;
import isst.model.Model;
import isst.model.Trait;
import isst.settings.Setting;
import isst.windows.Ranging;
import isst.windows.WindowSampler;
import java.util.stream.Stream;

/**
 * Measures the basin that the user started the walkers in, before heat takes them out of it.
 * Throw-away walkers stay at the coldest β for one pass. A second pass chills them, which shows how
 * far above their basin's floor they were, and which of several starts is the best.
 */
public record Holding(WindowSampler sampler) implements SamplingPhase {

  /** The name that users see, and that checkpoints store. */
  public static final String NAME = "holding";

  /** Ranging waits for a change of phase. Warming up within one basin is this many times faster. */
  private static final int SHORTENING = 4;

  private static final int PASSES = 2;
  private static final long MIN_STEPS = 30;
  private static final int KEPT_SAMPLES = 1_000;

  /** The table of a tally that holds the kept energies. */
  private static final String ENERGIES = "held-energies";

  /**
   * Whether an experiment holds walkers. Only heat or windows take them out of a good basin. A
   * solute's energy alone does not say which of two basins is the better.
   */
  public static boolean isNeeded(Experiment experiment) {
    Model model = experiment.model();
    return experiment.warmUp() > 0
        && (experiment.isTempered() || experiment.along().isPresent())
        && experiment.ladder().coldest() > 0
        && Stream.of(Trait.WELL_BEHAVED, Trait.NO_START, Trait.SOLUTE).noneMatch(model::is);
  }

  @Override
  public String name() {
    return NAME;
  }

  /** Returns the steps of both passes together. */
  public long totalSteps(Pass pass) {
    return PASSES * steps(pass);
  }

  @Override
  public long steps(Pass pass) {
    Experiment experiment = pass.experiment();
    long usual = sampler.rangingSteps(experiment) / SHORTENING;
    return Math.max(MIN_STEPS, Math.min(usual, experiment.warmUp() / PASSES));
  }

  private static double beta(Pass pass) {
    return pass.experiment().ladder().coldest() * (pass.number() == 0 ? 1 : Ranging.CHILL);
  }

  @Override
  public SumIndex sumIndex(Pass pass) {
    return pass.warmUpSums(Ladder.single(beta(pass)));
  }

  @Override
  public BatchSampler open(Pass pass, WalkerLanes walkers, Tally tally) {
    return sampler.openAt(beta(pass), pass, walkers, tally);
  }

  @Override
  public DrawSchedule keptSamples(Pass pass) {
    return DrawSchedule.of(KEPT_SAMPLES, pass.experiment().walkers(), steps(pass));
  }

  @Override
  public void keep(Pass pass, Tally tally, int walker, long step, double[] sample) {
    double energy = sample[SumIndex.ENERGY];
    if (energy < Model.FORBIDDEN) {
      tally
          .points(ENERGIES)
          .put(walker * Setting.MAX_STEPS + step, HeldEnergies.point(walker, energy));
    }
  }

  @Override
  public Adaptation learn(Pass pass, Tally tally, Estimates estimates) {
    Tuning tuning = pass.tuning();
    PointTable energies = tally.points(ENERGIES);
    if (pass.number() == 0) {
      return Adaptation.again(tuning.with(HeldEnergies.beforeChilling(energies)));
    }
    // Floors count as one if they differ by less than a harmonic well's spread of energies.
    Experiment experiment = pass.experiment();
    double spread =
        Math.sqrt(experiment.model().degreesOfFreedom() / 2.0) / experiment.ladder().coldest();
    return Adaptation.done(
        tuning.with(tuning.get(HeldEnergies.class).afterChilling(energies, spread)));
  }

  @Override
  public boolean discardsWalkers() {
    return true;
  }
}
