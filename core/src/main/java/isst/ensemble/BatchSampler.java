package isst.ensemble;

import isst.simd.LaneArray;
import java.util.List;

/**
 * Moves the walkers of a {@link WalkerLanes} through one pass, and adds the sampler's own
 * statistics to a tally. Not thread-safe.
 */
public interface BatchSampler {
  /**
   * Returns the lane arrays that each walker carries from round to round, filled as for walkers
   * that have none stored. It is called before each batch is loaded.
   */
  List<LaneArray> freshMemory();

  /**
   * Prepares the walkers that have just been loaded, which have made {@code stepsMade} steps of the
   * pass.
   */
  void begin(long stepsMade);

  /**
   * Moves the walkers by one step, and evaluates their new energies.
   *
   * @throws Divergence if a walker cannot go on
   */
  void step(long step);

  /**
   * Writes the rows of a sample that determine its weights: all those before {@link
   * isst.estimate.SumIndex#ENERGY}.
   */
  void weigh(LaneArray sample);

  /** Finishes a step, after any sample has been taken. */
  void endStep(long step);

  /** Finishes the batch's round, before its walkers are unloaded. */
  default void end() {}
}
