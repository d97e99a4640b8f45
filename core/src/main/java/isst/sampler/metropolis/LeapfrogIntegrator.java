package isst.sampler.metropolis;

import isst.density.BatchDensity;
import isst.fitting.Matrices;
import isst.fitting.Scales;
import isst.model.Batch;
import isst.simd.DenseKernels;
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
final class LeapfrogIntegrator {
  private final Scales scales;
  private final Batch to;
  private final double[] beta = Lanes.rows(1);

  /** The step size times the node's scale, for each direction of the basis. */
  private final double[] reach;

  private final double[] scratch;
  private final double[] product;
  private final double[] kineticBefore = Lanes.rows(1);
  private final double[] kineticAfter = Lanes.rows(1);
  private final Pipeline open;
  private final Pipeline close;

  /** Creates the integrator. The velocities of the two batches hold the momenta. */
  LeapfrogIntegrator(Scales scales, BatchDensity current, BatchDensity proposed) {
    this.scales = scales;
    Batch from = current.batch;
    to = proposed.batch;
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
            () -> Rows.combine(1, from.position, 1, product, 0, to.position, d));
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

  /** Sets one walker's node, that node's β, and the walker's step size. */
  void aim(int lane, int node, double nodeBeta, double step) {
    beta[lane] = nodeBeta;
    double[] own = scales.byNode().get(node);
    for (int k = 0; k < own.length; k++) {
      reach[Lanes.at(k, lane)] = step * own[k];
    }
  }

  /** Makes the first half kick and the drift, in every lane. */
  void open() {
    open.run();
  }

  /** Makes the second half kick, once the proposals have been evaluated. */
  void close() {
    close.run();
  }

  double kineticGain(int lane) {
    return 0.5 * (kineticAfter[lane] - kineticBefore[lane]);
  }
}
