package isst.sampler.metropolis;

import isst.density.End;
import isst.ensemble.Tally;
import isst.estimate.ExactSums;
import isst.estimate.SumTable;
import isst.model.Batch;
import isst.simd.LaneArray;
import isst.simd.LaneSet;
import isst.simd.Lanes;
import isst.simd.Pipeline;
import isst.simd.VectorMath;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.FastMath;

/**
 * Hamiltonian Monte Carlo with one leapfrog step, and a momentum that persists. A walker
 *
 * <ol>
 *   <li>partly refreshes its momentum, p ← a p + √(1 − a²) ξ;
 *   <li>makes a step of an {@link Integrator} on the potential of its node;
 *   <li>and accepts that with probability min(1, exp(−ΔH)), or else stays and reverses p.
 * </ol>
 *
 * <p>The momentum is whitened, so it stays valid when the node changes. The test is exact for any
 * force, so a wrong or missing gradient costs only speed.
 */
public final class Leapfrog implements Move {
  /**
   * The table with a row for each node: the number of long steps, and their summed acceptance
   * probability.
   */
  public static final Tally.Statistic ACCEPTANCE = new Tally.Statistic("acceptance", 2);

  static final int TRIED = 0;
  static final int ACCEPTED = 1;

  /**
   * The table with a row for each node, if walkers adapt their own steps: the number of long steps,
   * and the sum of the logarithms of their factors.
   */
  static final Tally.Statistic STRETCHES = new Tally.Statistic("stretches", 2);

  /**
   * The log of the shortest step as a fraction of the node's longest. A few short steps help in
   * narrow regions.
   */
  private static final double LOG_SHORTEST = -4;

  /** A step is long if it is at least this fraction of its node's longest. */
  private static final double LONG_STEP = 0.7;

  private final StepState state;
  private final Batch batch;
  private final Integrator integrator;
  private final double persistence;

  /**
   * How far the uniform number in the test drifts in a step, as in Neal (2020). Rejections then
   * come in clusters, and leave longer stretches in which the momentum is not reversed.
   */
  private final double drift;

  /** The walkers that make this move in this step, and those of them that go on or turn back. */
  private final LaneSet moving = new LaneSet();

  private final LaneSet accepted = new LaneSet();
  private final LaneSet rejected = new LaneSet();

  private final SumTable counts;

  /** By lane: this step, as a fraction of its node's longest. */
  private final double[] fraction = Lanes.rows(1);

  /** By lane: the Metropolis ratio exp(−ΔH), where H is the total energy. */
  private final double[] ratio = Lanes.rows(1);

  /**
   * By lane: the drifting uniform variate, in [−1, 1]. A step is accepted if its ratio exceeds the
   * absolute value.
   */
  private final LaneArray threshold = new LaneArray(1);

  /** By lane: a factor on the walker's steps, which is 1 unless each walker adapts its own. */
  private final LaneArray stretch = new LaneArray(1);

  private final Pipeline chooseFractions;
  private final Pipeline exponentiate;

  /** Returns the move for the ladder's nodes. */
  static Leapfrog onLadder(StepState state) {
    return new Leapfrog(state, new LeapfrogIntegrator(state));
  }

  /** Returns the maker of the move for the nodes of the path to an end. */
  static Move.Factory onPath(End end) {
    return new Move.Factory() {
      @Override
      public boolean suits(StepState state) {
        return state.pass.tuning().density().path(end).isPresent();
      }

      @Override
      public Move apply(StepState state) {
        return new Leapfrog(state, new PathIntegrator(state, end));
      }
    };
  }

  private Leapfrog(StepState state, Integrator integrator) {
    this.state = state;
    this.integrator = integrator;
    batch = state.current.batch;
    persistence = integrator.persistence();
    drift = (1 - persistence) / 4;
    counts = state.tally.sums(ACCEPTANCE);
    chooseFractions =
        new Pipeline(this::logFractions, () -> VectorMath.exp(fraction, fraction, Lanes.COUNT));
    exponentiate = new Pipeline(() -> VectorMath.exp(ratio, ratio, Lanes.COUNT));
  }

  @Override
  public boolean serves(int node, StepState state) {
    return integrator.serves(node);
  }

  @Override
  public boolean takes(int lane) {
    return true;
  }

  @Override
  public List<LaneArray> memory() {
    return List.of(threshold, stretch);
  }

  @Override
  public void restart() {
    Arrays.setAll(batch.velocity, i -> state.normal(i / Lanes.COUNT, i % Lanes.COUNT));
    Arrays.setAll(threshold.values, lane -> 2 * state.uniformOfNode(lane) - 1);
    stretch.fill(1);
  }

  @Override
  public void propose(boolean[] taken) {
    chooseFractions.run();
    moving.clear();
    for (int lane = 0; lane < batch.walkers; lane++) {
      if (taken[lane]) {
        int node = state.node(lane);
        integrator.aim(
            lane, node, integrator.longestStep(node) * fraction[lane] * stretch.values[lane]);
        moving.add(lane);
      }
    }
    if (!moving.isEmpty()) {
      state.mixNormals(moving, persistence, batch.velocity);
      integrator.open(moving);
    }
  }

  private void logFractions() {
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      double u = state.uniform(lane);
      fraction[lane] = LOG_SHORTEST * (u * u * u) * (u * u * u);
    }
  }

  @Override
  public void decide(boolean[] taken) {
    if (moving.isEmpty()) {
      return;
    }
    integrator.close();
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      ratio[lane] = taken[lane] ? integrator.logRatio(lane) : 0;
    }
    exponentiate.run();
    accepted.clear();
    rejected.clear();
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      if (taken[lane]) {
        acceptOrReject(lane);
        if (state.stepTuning != StepTuning.NOTHING && fraction[lane] >= LONG_STEP) {
          learnFrom(lane);
        }
      }
    }
    integrator.setMomenta(accepted, rejected);
  }

  private void acceptOrReject(int lane) {
    double drifted = threshold.values[lane] + drift;
    double number = drifted > 1 ? drifted - 2 : drifted;
    if (Math.abs(number) < ratio[lane]) {
      state.accept(lane);
      accepted.add(lane);
      // Rescale the variate, so that variate × density (the slice level) is unchanged.
      threshold.values[lane] = number / ratio[lane];
    } else {
      rejected.add(lane);
      threshold.values[lane] = number;
    }
  }

  private void learnFrom(int lane) {
    double acceptance = ratio[lane] > 0 ? Math.min(1, ratio[lane]) : 0;
    ExactSums sums = counts.row(state.node(lane));
    sums.add(TRIED, 1);
    sums.add(ACCEPTED, acceptance);
    if (state.stepTuning == StepTuning.EACH_WALKER) {
      // This factor is 1 where about three steps in four are accepted.
      stretch.values[lane] =
          Math.min(stretch.values[lane] * (0.6 + 0.55 * acceptance), integrator.maxStretch());
      ExactSums stretches = state.tally.sums(STRETCHES).row(state.node(lane));
      stretches.add(0, 1);
      stretches.add(1, FastMath.log(stretch.values[lane]));
    }
  }
}
