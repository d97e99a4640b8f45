package isst.tempering;

import isst.simd.LaneArray;
import isst.simd.Lanes;
import java.util.List;
import java.util.Optional;

/**
 * Chooses the β that scales the force on each walker of a batch. For one thread.
 *
 * <p>After each step the engine calls {@link #weigh}, may read the new sample's density, and then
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

  /** The lane arrays that a walker carries from step to step, besides {@link #beta}. */
  public List<LaneArray> memory() {
    return List.of();
  }

  /** Sets the memory to that of new walkers. */
  public void reset() {}

  /** Sets β for the first step of a pass, in which the weights may be new. */
  public abstract void begin();

  /** Takes in the energies that the walkers have after so many steps of this pass. */
  public void weigh(long step) {}

  /** Sets β for the next step, after so many steps of this pass. */
  public abstract void advance(long step);

  /** Writes each walker's log S(V), under the weights that it has now, to the first row. */
  public abstract void logMixture(double[] row);

  /** Returns the node at which a walker is, or −1 if it is at no single node. */
  public int level(int lane) {
    return -1;
  }

  /** Returns log(B ω) of a walker's level. */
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
   * @param logWeights log ω, with Σ B ω = 1
   * @param logInverseZ −log z, scaled likewise
   * @param shares the part of its time that it has spent at each node
   */
  public record OwnWeights(double[] logWeights, double[] logInverseZ, double[] shares) {}
}
