package isst.sampler.metropolis;

import isst.model.Batch;
import isst.model.Model;
import isst.model.Randomness;
import isst.simd.LaneArray;
import isst.simd.Lanes;
import java.util.List;
import java.util.function.BiConsumer;

/** Replaces a walker at an exact node by an independent draw from that node's density. */
final class ExactDraw implements Move {
  private final StepState state;
  private final int firstExactNode;

  /** For each exact node, the function that turns standard normal numbers into a draw from it. */
  private final List<BiConsumer<double[], Randomness>> sources;

  private final double[] position;

  /** The draws before their periodic coordinates are wrapped. */
  private final LaneArray drawn;

  ExactDraw(StepState state) {
    this.state = state;
    Model model = state.pass.experiment().model();
    firstExactNode = state.pass.tuning().ladder().size();
    sources =
        state.pass.tuning().density().exact().stream().map(term -> term.source(model)).toList();
    position = new double[model.dimension()];
    drawn = new LaneArray(model.dimension());
  }

  @Override
  public boolean isForExactNodes() {
    return true;
  }

  @Override
  public boolean takes(int lane) {
    return true;
  }

  @Override
  public void propose(boolean[] taken) {
    for (int lane = 0; lane < taken.length; lane++) {
      if (taken[lane]) {
        for (int k = 0; k < position.length; k++) {
          position[k] = state.normal(k, lane);
        }
        sources.get(state.node(lane) - firstExactNode).accept(position, state.random(lane));
        drawn.setLane(lane, position);
        Lanes.set(state.proposed.batch.position, lane, position);
      }
    }
  }

  /**
   * Every draw is accepted. The model's density is zero outside the range of a periodic coordinate,
   * so a draw that falls there stays unwrapped, as a sample with no weight at any β.
   */
  @Override
  public void decide(boolean[] taken) {
    double[] proposal = state.proposed.batch.position;
    for (int lane = 0; lane < taken.length; lane++) {
      if (taken[lane]) {
        if (Batch.differ(drawn.values, proposal, lane)) {
          Lanes.get(drawn.values, lane, position);
          Lanes.set(proposal, lane, position);
          StepState.forbid(state.proposed, lane);
        }
        state.accept(lane);
      }
    }
  }
}
