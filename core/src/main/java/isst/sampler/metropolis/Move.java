package isst.sampler.metropolis;

import isst.simd.LaneArray;
import java.util.List;
import java.util.function.Function;

/**
 * One way to move walkers, which leaves the density of each walker's node unchanged. Not
 * thread-safe.
 *
 * <p>In a {@link MetropolisStep} each walker makes one move. All the moves write their proposals to
 * one batch, so that a step costs one evaluation whichever moves are made.
 */
interface Move {
  /** Makes a move for one thread. A constructor that takes the {@link StepState} will do. */
  interface Factory extends Function<StepState, Move> {
    /** Whether the sampled density has the nodes that the move is for. */
    default boolean suits(StepState state) {
      return true;
    }
  }

  /**
   * Whether a walker makes this move in this step. That may depend on its node and on random
   * numbers, but not on its position.
   */
  boolean takes(int lane);

  /** Writes a proposed position for each lane where {@code taken} is true. */
  void propose(boolean[] taken);

  /** Accepts or rejects the proposal, now evaluated, of each lane where {@code taken} is true. */
  void decide(boolean[] taken);

  /** Whether this move is offered the walkers at a node. By default, those on the ladder are. */
  default boolean serves(int node, StepState state) {
    return state.isOnLadder(node);
  }

  /** The lane arrays that each walker carries from step to step. */
  default List<LaneArray> memory() {
    return List.of();
  }

  /** Initialises {@link #memory} at the start of a pass. It may use the step's random numbers. */
  default void restart() {}
}
