package isst.sampler.metropolis;

import isst.density.BatchDensity;
import isst.fitting.Matrices;
import isst.fitting.Scales;
import isst.model.Batch;
import isst.model.IntegerRange;
import isst.simd.DenseKernels;
import isst.simd.LaneSet;
import isst.simd.Lanes;
import isst.simd.LeapfrogKernels;
import isst.simd.LeapfrogKernels.Gradient;
import isst.simd.LeapfrogKernels.Phase;
import isst.simd.Pipeline;
import isst.simd.Rows;
import java.util.ArrayList;
import java.util.List;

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
    to = state.proposed.batch;
    integers =
        state.pass.experiment().model().integers().stream()
            .mapToInt(IntegerRange::coordinate)
            .toArray();
    reach = Lanes.rows(to.dimension);
    List<Runnable> opening = new ArrayList<>();
    Gradient before = addGradientInBasis(state.current, opening);
    addKickAndDrift(before, opening);
    opening.add(this::keepIntegers);
    open = new Pipeline(opening);
    List<Runnable> closing = new ArrayList<>();
    Gradient after = addGradientInBasis(state.proposed, closing);
    closing.add(() -> LeapfrogKernels.kick(after, reach, to.velocity, kineticAfter));
    close = new Pipeline(closing);
  }

  /** Adds any stages that turn a batch's gradient into the basis of the scales, and returns it. */
  private Gradient addGradientInBasis(BatchDensity at, List<Runnable> stages) {
    Gradient own = new Gradient(beta, at.batch.gradient, at.sharedGradient);
    if (scales.basis().isEmpty()) {
      return own;
    }
    double[][] intoBasis = Matrices.transpose(scales.basis().get().matrix());
    double[] whole = new double[reach.length];
    double[] turned = new double[reach.length];
    stages.add(() -> own.writeTo(whole));
    stages.add(() -> DenseKernels.multiply(intoBasis, whole, turned));
    // The turned gradient is whole, so it has no tempered part.
    return new Gradient(Lanes.rows(1), new double[reach.length], turned);
  }

  private void addKickAndDrift(Gradient gradient, List<Runnable> stages) {
    Batch from = state.current.batch;
    // In a basis, the drift is found from the origin, turned back, and then added.
    boolean inBasis = scales.basis().isPresent();
    Phase start = new Phase(inBasis ? new double[reach.length] : from.position, from.velocity);
    Phase end = new Phase(inBasis ? new double[reach.length] : to.position, to.velocity);
    stages.add(() -> LeapfrogKernels.kickAndDrift(gradient, reach, start, end, kineticBefore));
    if (inBasis) {
      double[][] basis = scales.basis().get().matrix();
      stages.add(() -> DenseKernels.multiply(basis, end.position(), to.position));
      stages.add(
          () -> Rows.combine(1, from.position, 1, to.position, 0, to.position, to.dimension));
    }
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
  public void setMomenta(LaneSet accepted, LaneSet rejected) {
    accepted.copyOrNegate(to.velocity, state.current.batch.velocity, rejected);
  }
}
