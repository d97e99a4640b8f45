package isst.sampler.metropolis;

import isst.simd.Lanes;
import org.apache.commons.math3.util.FastMath;

/**
 * A move that a few walkers make in each step, one by one, with a plain Metropolis–Hastings test.
 */
abstract class RareMove implements Move {
  protected final StepState state;
  private final double probability;
  private final double[] position;
  private final double[] logHastings = Lanes.rows(1);

  /** Creates a move that takes each walker with a probability. */
  RareMove(StepState state, double probability) {
    this.state = state;
    this.probability = probability;
    position = new double[state.current.batch.dimension];
  }

  /**
   * Changes a walker's position into a proposal.
   *
   * @return the log density of proposing the way back, less that of this proposal
   */
  abstract double propose(double[] x, int lane);

  @Override
  public final boolean takes(int lane) {
    return probability > 0 && state.random(lane).uniform() < probability;
  }

  @Override
  public final void propose(boolean[] taken) {
    for (int lane = 0; lane < taken.length; lane++) {
      if (taken[lane]) {
        Lanes.get(state.current.batch.position, lane, position);
        logHastings[lane] = propose(position, lane);
        Lanes.set(state.proposed.batch.position, lane, position);
      }
    }
  }

  /**
   * A proposal that had to be wrapped is rejected, since its Hastings term is for another point.
   */
  @Override
  public final void decide(boolean[] taken) {
    for (int lane = 0; lane < taken.length; lane++) {
      if (taken[lane]
          && FastMath.log(state.uniform(lane)) < state.logDensityRatio(lane) + logHastings[lane]
          && !state.wasWrapped(lane)) {
        state.accept(lane);
      }
    }
  }
}
