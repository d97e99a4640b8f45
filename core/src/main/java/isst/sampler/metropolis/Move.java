package isst.sampler.metropolis;

import isst.simd.LaneArray;
import java.util.List;

/**
 * One way to move walkers, which leaves the density of each walker's node unchanged. For one
 * thread.
 *
 * <p>In a {@link MetropolisStep} each walker makes one move. All the moves write their proposals to
 * one batch, so that a step costs one evaluation whichever moves are made.
 */
interface Move {
  /**
   * Whether a walker makes this move in this step. That may depend on its node and on random
   * numbers, but not on its position.
   */
  boolean takes(int lane);

  /** Writes a proposed position for each walker that it has taken. */
  void propose(boolean[] taken);

  /** Accepts or rejects each of those proposals, which have now been evaluated. */
  void decide(boolean[] taken);

  /** Whether it is offered the walkers at exact nodes, rather than those at the ladder's nodes. */
  default boolean isForExactNodes() {
    return false;
  }

  /** The lane arrays that each walker carries from step to step. */
  default List<LaneArray> memory() {
    return List.of();
  }

  /** Sets that memory at the start of a pass. It may use the step's random numbers. */
  default void restart() {}
}
