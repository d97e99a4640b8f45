package isst.sampler.metropolis;

import isst.density.SampledDensity;
import isst.fitting.LogSums;
import isst.fitting.Reference;
import isst.model.Model;
import isst.model.Randomness;
import isst.simd.LaneArray;
import isst.simd.Lanes;
import java.util.List;

/**
 * Replaces a walker at an exact node by an independent draw. The draw is from the sum of both exact
 * terms if the density {@link SampledDensity#joinsEnds}, and otherwise from the walker's own term.
 */
final class ExactDraw implements Move {
  private final StepState state;
  private final int firstExactNode;
  private final List<Reference.Source> sources;

  /** Each exact term's fraction of their sum; empty if walkers keep to their own term. */
  private final double[] fractions;

  private final double[] position;

  private final boolean[] isVoid = new boolean[Lanes.COUNT];

  ExactDraw(StepState state) {
    this.state = state;
    Model model = state.pass.experiment().model();
    SampledDensity density = state.pass.tuning().density();
    firstExactNode = state.pass.tuning().ladder().size();
    sources = density.exact().stream().map(term -> term.source(model)).toList();
    fractions = density.joinsEnds() ? density.logExactCoefficients() : new double[0];
    LogSums.toShares(fractions);
    position = new double[model.dimension()];
  }

  @Override
  public boolean serves(int node, StepState state) {
    return node >= firstExactNode && node < firstExactNode + sources.size();
  }

  @Override
  public boolean takes(int lane) {
    return true;
  }

  @Override
  public List<LaneArray> memory() {
    return List.of(state.current.voided);
  }

  @Override
  public void restart() {
    state.current.voided.fill(0);
  }

  @Override
  public void propose(boolean[] taken) {
    for (int lane = 0; lane < taken.length; lane++) {
      if (taken[lane]) {
        for (int k = 0; k < position.length; k++) {
          position[k] = state.normal(k, lane);
        }
        Randomness random = state.random(lane);
        int term =
            fractions.length > 0 ? random.choose(fractions) : state.node(lane) - firstExactNode;
        isVoid[lane] = !sources.get(term).draw(position, random);
        Lanes.set(state.proposed.batch.position, lane, position);
      }
    }
  }

  /**
   * Every draw is accepted. One that is void, or outside the range of a periodic coordinate, stays
   * as it was drawn, and is a sample with no weight at any β.
   */
  @Override
  public void decide(boolean[] taken) {
    for (int lane = 0; lane < taken.length; lane++) {
      if (taken[lane]) {
        if (isVoid[lane] || state.wasWrapped(lane)) {
          state.unwrap(lane);
          StepState.forbid(state.proposed, lane);
        }
        state.accept(lane);
        state.current.voided.values[lane] = isVoid[lane] ? 1 : 0;
      }
    }
  }
}
