package isst.dynamics;

import isst.fitting.Scales;
import isst.model.Batch;
import isst.simd.DenseKernels;
import isst.simd.Lanes;
import isst.simd.Pipeline;
import isst.simd.Rows;
import java.util.Optional;
import org.apache.commons.math3.linear.MatrixUtils;

/** One leapfrog step from a batch to a proposed one, with each walker's own β and scales. */
final class Leapfrog {
  private final Scales scales;

  private final Batch to;
  private final double[] beta = Lanes.rows(1);

  /** h times the scale, for each direction of the basis. */
  private final double[] reach;

  private final double[] scratch;
  private final double[] product;
  private final double[] kineticBefore = Lanes.rows(1);
  private final double[] kineticAfter = Lanes.rows(1);
  private final Pipeline open;
  private final Pipeline close;

  Leapfrog(Scales scales, Batch from, Batch to) {
    this.scales = scales;

    this.to = to;
    int d = from.dimension;
    reach = Lanes.rows(d);
    scratch = Lanes.rows(d);
    product = Lanes.rows(d);
    Optional<double[][]> basis = scales.basis().map(Scales.Basis::matrix);
    Runnable intoBasis =
        times(basis.map(matrix -> MatrixUtils.createRealMatrix(matrix).transpose().getData()));
    open =
        new Pipeline(
            () -> Rows.dot(from.velocity, from.velocity, kineticBefore, d),
            halfKick(from, intoBasis),
            this::stride,
            times(basis),
            () -> Rows.combine(1, from.position, 1, product, 0, to.position, d));
    close =
        new Pipeline(
            halfKick(to, intoBasis), () -> Rows.dot(to.velocity, to.velocity, kineticAfter, d));
  }

  /** Returns the stage product = M · scratch. With no matrix, M is the identity. */
  private Runnable times(Optional<double[][]> matrix) {
    return matrix
        .<Runnable>map(dense -> () -> DenseKernels.multiply(dense, scratch, product))
        .orElse(() -> System.arraycopy(scratch, 0, product, 0, product.length));
  }

  /**
   * Returns the stage p −= (h/2) Cᵀ (β ∇V + ∇U), from one batch's p and gradients to the proposed
   * p.
   */
  private Runnable halfKick(Batch at, Runnable intoBasis) {
    return new Pipeline(
            () -> Rows.multiply(at.gradient, beta, scratch, at.dimension),
            () -> Rows.combine(1, scratch, 1, at.untemperedGradient, 0, scratch, at.dimension),
            intoBasis,
            () -> kick(at.velocity))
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

  /** Sets the node, its β and the step for one walker. */
  void aim(int lane, int node, double nodeBeta, double step) {
    beta[lane] = nodeBeta;
    double[] own = scales.byNode().get(node);
    for (int k = 0; k < own.length; k++) {
      reach[Lanes.at(k, lane)] = step * own[k];
    }
  }

  /** Makes the first half kick and the drift. */
  void open() {
    open.run();
  }

  /** Makes the second half kick, once the proposed batch is evaluated. */
  void close() {
    close.run();
  }

  double kineticGain(int lane) {
    return 0.5 * (kineticAfter[lane] - kineticBefore[lane]);
  }
}
