package isst.dynamics;

import isst.fitting.Draw;
import isst.model.Batch;
import isst.model.Evaluator;
import isst.model.Model;
import isst.simd.GaussianNoise;
import isst.simd.LaneArray;
import isst.simd.Lanes;
import isst.simd.Pipeline;
import isst.simd.RandomLanes;
import isst.simd.VectorMath;
import isst.tempering.Ladder;
import java.util.Arrays;

/**
 * One step of ISST with a Metropolis test, on a batch. Each walker
 *
 * <ol>
 *   <li>draws a node, in proportion to that node's term in the {@link NodeMixture};
 *   <li>at an exact node, takes a fresh draw from it, and otherwise
 *   <li>refreshes its momentum in part, p ← a p + √(1 − a²) ξ;
 *   <li>makes a leapfrog step on β V + U: p −= (h/2) Cᵀ∇; x += h C p; p −= (h/2) Cᵀ∇;
 *   <li>and accepts that with probability min(1, exp(−ΔH)), or else stays and reverses p.
 * </ol>
 *
 * <p>The momentum is whitened, so it survives a change of node. Any force is valid in the leapfrog
 * step, so a wrong or missing gradient costs speed only.
 */
public final class MetropolisMove {
  private static final double FORBIDDEN = Model.FORBIDDEN;

  /** The a above. */
  private static final double PERSISTENCE = 0.8;

  /**
   * Neal's drift of the uniform number in the test. Rejections then come together, and leave longer
   * stretches in which the momentum is not reversed.
   */
  private static final double DRIFT = 0.05;

  /**
   * Most steps are near the node's longest, but a few are up to exp(−4) of it, for narrow places.
   */
  private static final double LOG_SHORTEST = -4;

  /** By lane: the node of the last step. */
  public final int[] nodes = new int[Lanes.COUNT];

  /** By lane: the chance that the last step had of acceptance, or NaN if it was an exact draw. */
  public final double[] acceptance = Lanes.rows(1);

  /** By lane: the last step, as a part of its node's longest. */
  public final double[] stepPart = Lanes.rows(1);

  /** By lane: a factor on the walker's steps. It may change only during the warm-up. */
  public final LaneArray stretch = new LaneArray(1);

  /** By lane: Neal's number, between −1 and 1. */
  public final LaneArray threshold = new LaneArray(1);

  private final Batch proposed;

  private final Batch batch;
  private final Evaluator evaluator;
  private final NodeMixture mixture;
  private final double[] betas;
  private final Proposals proposals;
  private final Leapfrog leapfrog;
  private final GaussianNoise noise;
  private final int[] bits = new int[4 * Lanes.COUNT];
  private final double[] uniforms = Lanes.rows(4);
  private final double[] unwrapped;
  private final Pipeline randomise;
  private final Pipeline move;

  /** Creates the move for a batch, whose velocities hold the momenta. */
  public MetropolisMove(
      Batch batch,
      Evaluator evaluator,
      NodeMixture mixture,
      Ladder ladder,
      Proposals proposals,
      RandomLanes random) {
    this.batch = batch;
    this.evaluator = evaluator;
    this.mixture = mixture;
    this.proposals = proposals;
    betas = ladder.nodes();
    proposed = new Batch(batch.dimension);
    leapfrog = new Leapfrog(proposals.scales(), batch, proposed);
    noise = new GaussianNoise(random, batch.dimension);
    unwrapped = Lanes.rows(batch.dimension);
    randomise =
        new Pipeline(
            noise::draw,
            () -> random.fill(bits),
            () -> RandomLanes.toUniform(bits, uniforms),
            this::shortenSteps,
            () -> VectorMath.exp(stepPart, stepPart, Lanes.COUNT));
    move =
        new Pipeline(
            randomise::run,
            this::chooseNodes,
            this::refreshMomenta,
            leapfrog::open,
            this::drawExactly,
            this::evaluateProposals,
            leapfrog::close,
            this::logAcceptances,
            () -> VectorMath.exp(acceptance, acceptance, Lanes.COUNT),
            this::acceptOrReject,
            mixture::weigh);
  }

  /** Evaluates walkers that have been put in the batch. */
  public void load() {
    proposed.walkers = batch.walkers;
    evaluate(batch);
    proposed.take(batch);
    evaluator.wrap(proposed);
    for (int lane = 0; lane < batch.walkers; lane++) {
      if (Batch.differ(batch.position, proposed.position, lane)) {
        forbid(batch, lane);
      }
    }
    mixture.weigh();
  }

  /** Gives the walkers new momenta and thresholds, as at the start of a pass. */
  public void restart() {
    randomise.run();
    Arrays.setAll(batch.velocity, i -> noise.values[i]);
    Arrays.setAll(threshold.values, lane -> 2 * uniforms[lane] - 1);
    stretch.fill(1);
  }

  /** Makes one step, which costs one evaluation. */
  public void move() {
    move.run();
  }

  private void chooseNodes() {
    for (int lane = 0; lane < batch.walkers; lane++) {
      nodes[lane] = mixture.choose(lane, uniforms[lane]);
      int node = Math.min(nodes[lane], betas.length - 1);
      double step =
          isExact(lane) ? 0 : proposals.steps()[node] * stepPart[lane] * stretch.values[lane];
      leapfrog.aim(lane, node, betas[node], step);
    }
  }

  private void drawExactly() {
    for (int lane = 0; lane < batch.walkers; lane++) {
      if (isExact(lane)) {
        Lanes.set(proposed.position, lane, exactDraw(lane));
      }
    }
  }

  private void acceptOrReject() {
    for (int lane = 0; lane < batch.walkers; lane++) {
      acceptOrReject(lane);
    }
  }

  private boolean isExact(int lane) {
    return nodes[lane] >= betas.length;
  }

  private void shortenSteps() {
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      double u = uniforms[Lanes.at(1, lane)];
      stepPart[lane] = LOG_SHORTEST * (u * u * u) * (u * u * u);
    }
  }

  /** An exact draw uses the noise for itself, so that walker's momentum is left alone. */
  private void refreshMomenta() {
    double renewed = Math.sqrt(1 - PERSISTENCE * PERSISTENCE);
    for (int lane = 0; lane < batch.walkers; lane++) {
      for (int i = lane; i < batch.velocity.length && !isExact(lane); i += Lanes.COUNT) {
        batch.velocity[i] = PERSISTENCE * batch.velocity[i] + renewed * noise.values[i];
      }
    }
  }

  private double[] exactDraw(int lane) {
    double[] normals = new double[batch.dimension];
    for (int k = 0; k < normals.length; k++) {
      normals[k] = noise.values[Lanes.at(k, lane)];
    }
    return mixture.draw(
        nodes[lane], normals, new WalkerSeed(bits[Lanes.at(2, lane)], bits[Lanes.at(3, lane)]));
  }

  /**
   * Periodic coordinates are wrapped, so the model's density is zero outside their range. An exact
   * draw that falls there must stay there, as a sample with no weight at any β.
   */
  private void evaluateProposals() {
    System.arraycopy(proposed.position, 0, unwrapped, 0, unwrapped.length);
    evaluator.wrap(proposed);
    evaluate(proposed);
    if (!Arrays.equals(unwrapped, proposed.position)) {
      for (int lane = 0; lane < batch.walkers; lane++) {
        if (isExact(lane) && Batch.differ(unwrapped, proposed.position, lane)) {
          Lanes.set(proposed.position, lane, proposed.of(unwrapped, lane));
          forbid(proposed, lane);
        }
      }
    }
  }

  private static void forbid(Batch target, int lane) {
    target.energy[lane] = FORBIDDEN;
    target.untemperedEnergy[lane] = FORBIDDEN;
  }

  private void evaluate(Batch target) {
    // A model with no U never writes this row, where a forbidden draw may have left its mark.
    Arrays.fill(target.untemperedEnergy, 0);
    evaluator.evaluate(target);
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      target.energy[lane] =
          Math.abs(target.energy[lane]) < FORBIDDEN ? target.energy[lane] : FORBIDDEN;
      double untempered = target.untemperedEnergy[lane];
      boolean usable =
          Math.abs(untempered) < FORBIDDEN && !Draw.cancels(target.energy[lane], untempered);
      target.untemperedEnergy[lane] = usable ? untempered : FORBIDDEN;
    }
    dropUndefined(target.gradient);
    dropUndefined(target.untemperedGradient);
  }

  private static void dropUndefined(double[] gradient) {
    for (int i = 0; i < gradient.length; i++) {
      if (!(Math.abs(gradient[i]) < Math.sqrt(FORBIDDEN))) {
        gradient[i] = 0;
      }
    }
  }

  /** Writes −ΔH. */
  private void logAcceptances() {
    for (int lane = 0; lane < batch.walkers; lane++) {
      double beta = betas[Math.min(nodes[lane], betas.length - 1)];
      acceptance[lane] =
          beta * (batch.energy[lane] - proposed.energy[lane])
              + (batch.untemperedEnergy[lane] - proposed.untemperedEnergy[lane])
              - leapfrog.kineticGain(lane);
    }
  }

  private void acceptOrReject(int lane) {
    if (isExact(lane)) {
      batch.take(proposed, lane);
      acceptance[lane] = Double.NaN;
      return;
    }
    double ratio = acceptance[lane];
    double drifted = threshold.values[lane] + DRIFT;
    double v = drifted > 1 ? drifted - 2 : drifted;
    if (Math.abs(v) < ratio) {
      batch.take(proposed, lane);
      v /= ratio;
    } else {
      for (int i = lane; i < batch.velocity.length; i += Lanes.COUNT) {
        batch.velocity[i] = -batch.velocity[i];
      }
    }
    threshold.values[lane] = v;
    acceptance[lane] = ratio > 0 ? Math.min(1, ratio) : 0;
  }
}
