package isst.sampler.metropolis;

import isst.density.End;
import isst.density.ExactTerm;
import isst.density.GaussiansLanes;
import isst.density.SampledDensity;
import isst.fitting.Gaussians;
import isst.fitting.LogSums;
import isst.model.ExactPrior;
import isst.model.Randomness;
import isst.simd.LaneArray;
import isst.simd.LaneSet;
import isst.simd.Lanes;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.Stream;

/**
 * Replaces a walker at an exact node by an independent draw. The draw is from the sum of both exact
 * terms if the density {@link SampledDensity#joinsEnds}, and otherwise from the walker's own term.
 */
final class ExactDraw implements Move {
  private final StepState state;
  private final int firstExactNode;
  private final List<Drawer> drawers;

  /** Each exact term's fraction of their sum; empty if walkers keep to their own term. */
  private final double[] fractions;

  private final boolean[] isVoid = new boolean[Lanes.COUNT];

  /** Writes one exact term's draws to the proposed positions. */
  private interface Drawer {
    /** Draws for a walker, now or in {@link #finish}, and returns false if the draw is void. */
    boolean draw(int lane, Randomness random);

    default void finish() {}
  }

  ExactDraw(StepState state) {
    this.state = state;
    SampledDensity density = state.pass.tuning().density();
    firstExactNode = state.pass.tuning().ladder().size();
    drawers = density.exact().stream().map(this::drawerOf).toList();
    fractions = density.joinsEnds() ? density.logExactCoefficients() : new double[0];
    LogSums.toShares(fractions);
  }

  private Drawer drawerOf(ExactTerm term) {
    if (term.mixture().isPresent()) {
      return oneByOne(term.mixture().get().withDefensiveTail()::draw);
    } else if (term.fit().isPresent()) {
      return new OnLanes(term.gaussians(), term.end());
    }
    ExactPrior prior = state.pass.experiment().model().exactPrior().orElseThrow();
    return oneByOne(
        (position, random) -> {
          prior.draw(position, random);
          return true;
        });
  }

  /** The source turns standard normal numbers into a draw, and returns false if that is void. */
  private Drawer oneByOne(BiPredicate<double[], Randomness> source) {
    double[] position = new double[state.current.batch.dimension];
    return (lane, random) -> {
      for (int k = 0; k < position.length; k++) {
        position[k] = state.normal(k, lane);
      }
      boolean isDrawn = source.test(position, random);
      Lanes.set(state.proposed.batch.position, lane, position);
      return isDrawn;
    };
  }

  /** Draws from a large model's Gaussians, for all the walkers of a mode at once. */
  private final class OnLanes implements Drawer {
    private final double[] weights;
    private final LaneSet[] byMode;
    private final GaussiansLanes frames;
    private final double[] normals = Lanes.rows(state.current.batch.dimension);
    private final double[] positions = new double[normals.length];

    OnLanes(Gaussians fit, End end) {
      weights = fit.weights();
      byMode = Stream.generate(LaneSet::new).limit(weights.length).toArray(LaneSet[]::new);
      frames = state.current.gaussians(end);
    }

    @Override
    public boolean draw(int lane, Randomness random) {
      byMode[random.choose(weights)].add(lane);
      return true;
    }

    @Override
    public void finish() {
      for (int mode = 0; mode < byMode.length; mode++) {
        if (!byMode[mode].isEmpty()) {
          // With a factor of zero, this replaces the last numbers by new ones.
          state.mixNormals(byMode[mode], 0, normals);
          frames.frame(mode).colour(normals, positions);
          byMode[mode].copy(positions, state.proposed.batch.position);
          byMode[mode].clear();
        }
      }
    }
  }

  @Override
  public boolean serves(int node, StepState state) {
    return node >= firstExactNode && node < firstExactNode + drawers.size();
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
        Randomness random = state.random(lane);
        int term =
            fractions.length > 0 ? random.choose(fractions) : state.node(lane) - firstExactNode;
        isVoid[lane] = !drawers.get(term).draw(lane, random);
      }
    }
    for (int term = 0; term < drawers.size(); term++) {
      drawers.get(term).finish();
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
