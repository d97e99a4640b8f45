package isst.sampler.metropolis;

import isst.density.BatchDensity;
import isst.fitting.Matrices;
import isst.fitting.Scales;
import isst.model.Batch;
import isst.model.IntegerRange;
import isst.simd.DenseKernels;
import isst.simd.LaneSet;
import isst.simd.Lanes;
import isst.simd.Pipeline;
import isst.simd.Rows;
import java.util.Optional;

/**
 * One leapfrog step from the walkers' positions to their proposals, with each walker's own β and
 * scales. With the step h, a node's matrix C from {@link Scales}, and G = β ∇V + ∇U, it is
 *
 * <pre>
 * p −= (h/2) Cᵀ G;   x += h C p;   p −= (h/2) Cᵀ G
 * </pre>
 */
final class LeapfrogIntegrator implements Integrator {
  private static final double PERSISTENCE = 0.8;

  private final StepState state;
  private final double[] betas;
  private final double[] longestSteps;
  private final Scales scales;
  private final Batch to;
  private final int[] integers;
  private final double[] beta = Lanes.rows(1);

  /** The step size times the node's scale, for each direction of the basis. */
  private final double[] reach;

  private final double[] scratch;
  private final double[] product;
  private final double[] kineticBefore = Lanes.rows(1);
  private final double[] kineticAfter = Lanes.rows(1);
  private final Pipeline open;
  private final Pipeline close;

  LeapfrogIntegrator(StepState state) {
    this.state = state;
    betas = state.pass.tuning().ladder().nodes();
    Proposals proposals = state.pass.tuning().get(Proposals.class);
    longestSteps = proposals.steps();
    scales = proposals.scales();
    BatchDensity current = state.current;
    BatchDensity proposed = state.proposed;
    Batch from = current.batch;
    to = proposed.batch;
    integers =
        state.pass.experiment().model().integers().stream()
            .mapToInt(IntegerRange::coordinate)
            .toArray();
    int d = from.dimension;
    reach = Lanes.rows(d);
    scratch = Lanes.rows(d);
    product = Lanes.rows(d);
    Optional<double[][]> basis = scales.basis().map(Scales.Basis::matrix);
    Runnable intoBasis = times(basis.map(Matrices::transpose));
    open =
        new Pipeline(
            () -> Rows.dot(from.velocity, from.velocity, kineticBefore, d),
            halfKick(current, intoBasis),
            this::stride,
            times(basis),
            () -> Rows.combine(1, from.position, 1, product, 0, to.position, d),
            this::keepIntegers);
    close =
        new Pipeline(
            halfKick(proposed, intoBasis),
            () -> Rows.dot(to.velocity, to.velocity, kineticAfter, d));
  }

  /**
   * Returns the stage that computes product = matrix · scratch. An empty matrix is the identity.
   */
  private Runnable times(Optional<double[][]> matrix) {
    return matrix
        .<Runnable>map(dense -> () -> DenseKernels.multiply(dense, scratch, product))
        .orElse(() -> System.arraycopy(scratch, 0, product, 0, product.length));
  }

  /** Returns the half kick from one batch's momenta and gradients to the proposed momenta. */
  private Runnable halfKick(BatchDensity at, Runnable intoBasis) {
    int d = at.batch.dimension;
    return new Pipeline(
            () -> Rows.multiply(at.batch.gradient, beta, scratch, d),
            () -> Rows.combine(1, scratch, 1, at.sharedGradient, 0, scratch, d),
            intoBasis,
            () -> kick(at.batch.velocity))
        ::run;
  }

  /**
   * Wraps each integer coordinate back to the integer that it had. Otherwise one of many would
   * often change by accident, and have the whole step rejected.
   */
  private void keepIntegers() {
    double[] from = state.current.batch.position;
    for (int k : integers) {
      for (int i = Lanes.at(k, 0); i < Lanes.at(k + 1, 0); i++) {
        to.position[i] -= Math.rint(to.position[i]) - Math.rint(from[i]);
      }
    }
  }

  private void stride() {
    for (int i = 0; i < scratch.length; i++) {
      scratch[i] = reach[i] * to.velocity[i];
    }
  }

  private void kick(double[] momentum) {
    for (int i = 0; i < momentum.length; i++) {
      to.velocity[i] = momentum[i] - 0.5 * reach[i] * product[i];
    }
  }

  @Override
  public boolean serves(int node) {
    return state.isOnLadder(node);
  }

  @Override
  public double longestStep(int node) {
    return longestSteps[node];
  }

  @Override
  public double maxStretch() {
    return 1e6;
  }

  @Override
  public double persistence() {
    return PERSISTENCE;
  }

  @Override
  public void aim(int lane, int node, double step) {
    beta[lane] = betas[node];
    double[] own = scales.byNode().get(node);
    for (int k = 0; k < own.length; k++) {
      reach[Lanes.at(k, lane)] = step * own[k];
    }
  }

  /** The kernels write every lane's proposal. Later moves overwrite those of their own walkers. */
  @Override
  public void open(LaneSet moving) {
    open.run();
  }

  @Override
  public void close() {
    close.run();
  }

  @Override
  public double logRatio(int lane) {
    return state.logDensityRatio(lane) - 0.5 * (kineticAfter[lane] - kineticBefore[lane]);
  }

  @Override
  public void keepMomenta(LaneSet accepted) {
    accepted.copy(to.velocity, state.current.batch.velocity);
  }
}
