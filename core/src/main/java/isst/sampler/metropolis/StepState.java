package isst.sampler.metropolis;

import isst.density.BatchDensity;
import isst.ensemble.Tally;
import isst.ensemble.WalkerLanes;
import isst.ensemble.WalkerSeed;
import isst.experiment.Pass;
import isst.fitting.Draw;
import isst.model.Batch;
import isst.model.Evaluator;
import isst.model.Model;
import isst.model.Randomness;
import isst.simd.GaussianNoise;
import isst.simd.LaneSet;
import isst.simd.Lanes;
import isst.simd.Pipeline;
import isst.simd.RandomLanes;
import isst.simd.Rows;
import java.util.Arrays;

/**
 * What the {@link Move}s of one step share: where the walkers are, where they might go, their nodes
 * and their random numbers. Not thread-safe.
 */
final class StepState {
  // The rows of random numbers that each walker draws in a step. The last two seed its stream.
  private static final int FOR_NODE = 0;
  private static final int FOR_MOVE = 1;
  private static final int FOR_SEED = 2;
  private static final int ROWS = 4;

  final Pass pass;
  final StepTuning stepTuning;
  final Tally tally;

  /** The density at the walkers' positions. */
  final BatchDensity current;

  /** The density at the proposed positions, which moves write to its batch. */
  final BatchDensity proposed;

  private final Evaluator evaluator;
  private final double[] betas;
  private final int[] nodes = new int[Lanes.COUNT];
  private final GaussianNoise noise;
  private final int[] bits = new int[ROWS * Lanes.COUNT];
  private final double[] uniforms = Lanes.rows(ROWS);
  private final WalkerSeed[] streams = new WalkerSeed[Lanes.COUNT];
  private final boolean[] seeded = new boolean[Lanes.COUNT];
  private final Pipeline randomise;

  private final boolean mayWrap;

  /** The proposals before their periodic coordinates were wrapped, and those that this changed. */
  private final double[] unwrapped;

  private final LaneSet wrapped = new LaneSet();
  private final LaneSet accepted = new LaneSet();

  StepState(Pass pass, StepTuning stepTuning, WalkerLanes walkers, Tally tally) {
    this.pass = pass;
    this.stepTuning = stepTuning;
    this.tally = tally;
    evaluator = walkers.evaluator;
    betas = pass.tuning().ladder().nodes();
    int dimension = walkers.batch.dimension;
    current = new BatchDensity(pass.tuning().density(), evaluator, walkers.batch);
    proposed = new BatchDensity(pass.tuning().density(), evaluator, new Batch(dimension));
    mayWrap =
        pass.experiment()
            .model()
            .periods()
            .map(periods -> Arrays.stream(periods).anyMatch(Double::isFinite))
            .orElse(true);
    unwrapped = Lanes.rows(mayWrap ? dimension : 0);
    noise = new GaussianNoise(walkers.random, dimension);
    Arrays.setAll(streams, lane -> new WalkerSeed(0, 0));
    randomise =
        new Pipeline(
            noise::draw,
            () -> walkers.random.fill(bits),
            () -> RandomLanes.toUniform(bits, uniforms),
            () -> Arrays.fill(seeded, false));
  }

  /** Returns a walker's node in this step, numbered as in {@link BatchDensity}. */
  int node(int lane) {
    return nodes[lane];
  }

  boolean isOnLadder(int node) {
    return node < betas.length;
  }

  /** Returns this step's standard normal number for a coordinate of a walker. */
  double normal(int coordinate, int lane) {
    return noise.values[Lanes.at(coordinate, lane)];
  }

  /** Sets x = a x + √(1 − a²) ξ in some lanes, with this step's standard normal numbers ξ. */
  void mixNormals(LaneSet lanes, double a, double[] x) {
    lanes.mix(a, x, Math.sqrt(1 - a * a), noise.values);
  }

  /** Returns one uniform number for a walker's move. It costs less than {@link #random}. */
  double uniform(int lane) {
    return uniforms[Lanes.at(FOR_MOVE, lane)];
  }

  /** Returns the uniform number that picks a walker's node. {@link Move#restart} may use it. */
  double uniformOfNode(int lane) {
    return uniforms[Lanes.at(FOR_NODE, lane)];
  }

  /** Returns a walker's stream for this step, which has as many random numbers as a move needs. */
  Randomness random(int lane) {
    if (!seeded[lane]) {
      streams[lane].restart(bits[Lanes.at(FOR_SEED, lane)], bits[Lanes.at(FOR_SEED + 1, lane)]);
      seeded[lane] = true;
    }
    return streams[lane];
  }

  /**
   * Returns the logarithm of the density at a walker's evaluated proposal over that at its
   * position, for its node on the ladder.
   */
  double logDensityRatio(int lane) {
    return logDensityRatio(betas[nodes[lane]], lane);
  }

  /** Returns that ratio for the density exp(−βV − U) at any β. */
  double logDensityRatio(double beta, int lane) {
    return beta * (current.batch.energy[lane] - proposed.batch.energy[lane])
        + (current.sharedEnergy[lane] - proposed.sharedEnergy[lane]);
  }

  /** Lets a walker go to its proposal, at the end of the step. */
  void accept(int lane) {
    accepted.add(lane);
  }

  void moveAccepted() {
    current.take(proposed, accepted);
    accepted.clear();
  }

  /** Whether a walker's proposal was outside the range of a periodic coordinate. */
  boolean wasWrapped(int lane) {
    return wrapped.contains(lane);
  }

  /** Puts a walker's proposal back where it was before it was wrapped. */
  void unwrap(int lane) {
    for (int i = lane; i < unwrapped.length; i += Lanes.COUNT) {
      proposed.batch.position[i] = unwrapped[i];
    }
  }

  /** Draws the random numbers of a new step. */
  void randomise() {
    randomise.run();
  }

  void chooseNodes() {
    for (int lane = 0; lane < current.batch.walkers; lane++) {
      nodes[lane] = current.choose(lane, uniformOfNode(lane));
    }
  }

  /**
   * Evaluates walkers that have just been loaded. One that is void, or outside a periodic range, is
   * forbidden.
   */
  void load() {
    Batch batch = current.batch;
    evaluate(current);
    proposed.batch.walkers = batch.walkers;
    proposed.batch.take(batch);
    wrapProposals();
    for (int lane = 0; lane < batch.walkers; lane++) {
      if (current.isVoid(lane) || wasWrapped(lane)) {
        forbid(current, lane);
      }
    }
    current.weigh();
  }

  /** Wraps the proposals' periodic coordinates, and evaluates them. */
  void evaluateProposals() {
    wrapProposals();
    evaluate(proposed);
  }

  private void wrapProposals() {
    if (mayWrap) {
      System.arraycopy(proposed.batch.position, 0, unwrapped, 0, unwrapped.length);
      evaluator.wrap(proposed.batch);
      wrapped.findDifferences(unwrapped, proposed.batch.position);
    }
  }

  /** Gives a walker a density of zero at every node of the ladder. */
  static void forbid(BatchDensity density, int lane) {
    density.batch.energy[lane] = Model.FORBIDDEN;
    density.batch.untemperedEnergy[lane] = Model.FORBIDDEN;
    density.sharedEnergy[lane] = Model.FORBIDDEN;
  }

  /**
   * Evaluates the density. A non-finite energy becomes {@link Model#FORBIDDEN}, and a non-finite
   * gradient element becomes zero.
   */
  private static void evaluate(BatchDensity density) {
    Batch batch = density.batch;
    // Clear any earlier FORBIDDEN, because a model with no untempered energy never writes this row.
    Arrays.fill(batch.untemperedEnergy, 0);
    density.evaluate();
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      if (!(Math.abs(batch.energy[lane]) < Model.FORBIDDEN)) {
        batch.energy[lane] = Model.FORBIDDEN;
      }
      double shared = density.sharedEnergy[lane];
      if (!(Math.abs(shared) < Model.FORBIDDEN) || Draw.cancels(batch.energy[lane], shared)) {
        batch.untemperedEnergy[lane] = Model.FORBIDDEN;
        density.sharedEnergy[lane] = Model.FORBIDDEN;
      }
    }
    Rows.dropBeyond(Math.sqrt(Model.FORBIDDEN), batch.gradient);
    Rows.dropBeyond(Math.sqrt(Model.FORBIDDEN), density.sharedGradient);
  }
}
