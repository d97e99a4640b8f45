package isst.sampler.langevin.tempering;

import isst.density.ContinuousWeights;
import isst.density.Ladder;
import isst.density.Mixture;
import isst.ensemble.WalkerLanes;
import isst.experiment.Pass;
import isst.settings.TemperingMethod;
import isst.settings.WeightLearning;
import isst.simd.LaneArray;
import isst.simd.Lanes;
import java.util.List;
import java.util.Optional;

/**
 * Chooses the β that scales the force on each walker of a batch. Not thread-safe.
 *
 * <p>After each step the sampler calls {@link #weigh}, may read the new sample's density, and then
 * calls {@link #advance}.
 */
public abstract class Tempering {
  /** The row that holds each walker's β for its next kick. */
  public final double[] beta = Lanes.rows(1);

  /** The batch's row of energies. */
  final double[] energy;

  Tempering(double[] energy) {
    this.energy = energy;
  }

  /** Returns the tempering of the experiment's own method, under the tuning of a pass. */
  public static Tempering of(Pass pass, WalkerLanes walkers) {
    TemperingMethod method = pass.experiment().method();
    Ladder ladder = pass.tuning().ladder();
    double[] logWeights = pass.tuning().logWeights();
    double[] energy = walkers.batch.energy;
    if (method instanceof TemperingMethod.None) {
      return TemperatureSchedule.constant(energy, ladder.betaMax());
    } else if (method instanceof TemperingMethod.Continuous continuous) {
      ContinuousWeights weights = new ContinuousWeights(ladder, logWeights);
      return new ContinuousTempering(energy, weights, continuous.variance(), walkers.random);
    } else if (method.learning() instanceof WeightLearning.Nguyen) {
      return new SimulatedTempering(energy, ladder, new NguyenWeights(ladder), 0, walkers.random);
    } else if (method instanceof TemperingMethod.Standard) {
      LevelWeights weights = LevelWeights.frozen(logWeights);
      return new SimulatedTempering(energy, ladder, weights, ladder.size() - 1, walkers.random);
    } else if (method.learning() instanceof WeightLearning.ByRecurrence recurrence) {
      return new Recurrence(energy, ladder, logWeights, recurrence.rate());
    }
    return new InfiniteSwitch(
        energy, Mixture.of(ladder, logWeights), pass.tuning().get(RoundTripThresholds.class));
  }

  /** The lane arrays that a walker carries from step to step, besides {@link #beta}. */
  public List<LaneArray> memory() {
    return List.of();
  }

  /** Sets the memory to that of new walkers. */
  public void reset() {}

  /** Sets β for the first step of a pass, in which the weights may be new. */
  public abstract void begin();

  /**
   * Updates any state that depends on the walkers' energies after step {@code step} of the pass.
   */
  public void weigh(long step) {}

  /** Sets β for the step that follows step {@code step} of the pass. */
  public abstract void advance(long step);

  /** Writes each walker's log S(V), under the weights that it has now, to the first row. */
  public abstract void logMixture(double[] row);

  /** Returns the node at which a walker is, or −1 if it is at no single node. */
  public int level(int lane) {
    return -1;
  }

  /** Returns the log coefficient in the mixture, log(B ω), of the node that a walker is at. */
  public double logLevelWeight(int lane) {
    return 0;
  }

  /** Whether a walker is at the hot end of the range. */
  public boolean isHot(int lane) {
    return false;
  }

  /** Whether a walker is at the cold end of the range. */
  public boolean isCold(int lane) {
    return false;
  }

  /** Returns a walker's weights, if each walker learns its own. */
  public Optional<OwnWeights> ownWeights(int lane) {
    return Optional.empty();
  }

  /**
   * What one walker has learned, by node.
   *
   * @param logWeights the log weights, as {@link Ladder#normalise} scales them
   * @param logInverseZ minus the walker's estimate of log Z, normalised like the weights
   * @param shares the fraction of its time that the walker has spent at each node
   */
  public record OwnWeights(double[] logWeights, double[] logInverseZ, double[] shares) {}
}
