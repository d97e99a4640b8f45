package isst.sampler.metropolis;

import isst.density.BatchDensity;
import isst.density.End;
import isst.density.GaussiansLanes;
import isst.density.PathTerm;
import isst.density.SampledDensity;
import isst.fitting.Gaussian;
import isst.simd.LaneArray;
import isst.simd.LaneSet;
import isst.simd.Lanes;
import isst.simd.LeapfrogKernels;
import isst.simd.LeapfrogKernels.Gradient;
import isst.simd.LeapfrogKernels.Phase;
import isst.simd.LeapfrogKernels.Turn;
import isst.simd.Pipeline;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/**
 * One step at a node of a {@link PathTerm}, in the whitened coordinates z of the walker's Gaussian.
 * The node's potential is |z|²/2 plus t times a remainder, whose gradient is R = Cᵀ ∇(βV + U) − z.
 * The motion in the first part is a rotation, and is exact:
 *
 * <pre>
 * p −= (h/2) t R;   (z, p) turns through the angle h;   p −= (h/2) t R
 * </pre>
 *
 * <p>So only the misfit limits the step, however many coordinates there are.
 */
final class PathIntegrator implements Integrator {
  /** A turn through more than this many radians would mostly just change the signs of z. */
  static final double LONGEST_STEP = 1.4;

  /** The most persistence for walkers that are still finding their way, and have energy to lose. */
  private static final double DAMPED = 0.7;

  private final StepState state;
  private final End end;
  private final PathTerm path;
  private final int firstNode;
  private final double beta;
  private final PathSteps.Step tuned;
  private final int dimension;
  private final GaussiansLanes fit;
  private final List<InMode> modes;

  /** The row of each walker's t. */
  private final double[] power = Lanes.rows(1);

  /** Each walker's −t h/2, and the cosine and sine of its h. */
  private final Turn turn = new Turn(Lanes.rows(1), Lanes.rows(1), Lanes.rows(1));

  /** Holds a whitened gradient, or the proposed positions on their way to the batch. */
  private final double[] scratch;

  PathIntegrator(StepState state, End end) {
    this.state = state;
    this.end = end;
    SampledDensity density = state.pass.tuning().density();
    path = density.path(end).orElseThrow();
    firstNode = density.firstPathNode(end);
    beta = density.betaAt(end);
    tuned = state.pass.tuning().get(PathSteps.class).at(end);
    dimension = state.current.batch.dimension;
    fit = state.current.gaussians(end);
    scratch = Lanes.rows(dimension);
    modes = IntStream.range(0, fit.modes()).mapToObj(InMode::new).toList();
  }

  /** The step of every lane in one mode's coordinates, which only that mode's walkers use. */
  private final class InMode {
    /** This mode's walkers that make the step, and those of them that go on or turn back. */
    private final LaneSet moving = new LaneSet();

    private final LaneSet accepted = new LaneSet();
    private final LaneSet rejected = new LaneSet();

    private final Phase to = new Phase(Lanes.rows(dimension), Lanes.rows(dimension));
    private final double[] squares = Lanes.rows(1);
    private final double[] kineticBefore = Lanes.rows(1);
    private final double[] kineticAfter = Lanes.rows(1);
    private final Pipeline open;
    private final Pipeline close;

    InMode(int mode) {
      Gaussian.Frame frame = fit.frame(mode);
      Phase from = new Phase(fit.whitened(mode), state.current.batch.velocity);
      open =
          new Pipeline(
              whitenGradient(state.current, frame),
              () -> LeapfrogKernels.kickAndTurn(scratch, turn, from, to, kineticBefore),
              () -> frame.colour(to.position(), scratch),
              () -> moving.copy(scratch, state.proposed.batch.position));
      close =
          new Pipeline(
              whitenGradient(state.proposed, frame),
              () -> LeapfrogKernels.kickAfterTurn(scratch, turn, to, squares, kineticAfter));
    }

    private Runnable whitenGradient(BatchDensity at, Gaussian.Frame frame) {
      double[] betas = LaneArray.of(new double[] {beta}).values;
      Gradient gradient = new Gradient(betas, at.batch.gradient, at.sharedGradient);
      return new Pipeline(
              () -> gradient.writeTo(scratch), () -> frame.whitenGradient(scratch, scratch))
          ::run;
    }
  }

  @Override
  public boolean serves(int node) {
    return node >= firstNode && node < firstNode + path.size();
  }

  @Override
  public double longestStep(int node) {
    return tuned.length();
  }

  @Override
  public double maxStretch() {
    return LONGEST_STEP / tuned.length();
  }

  @Override
  public double persistence() {
    return state.stepTuning == StepTuning.EACH_WALKER
        ? Math.min(DAMPED, tuned.persistence())
        : tuned.persistence();
  }

  @Override
  public void aim(int lane, int node, double step) {
    double angle = Math.min(LONGEST_STEP, step);
    power[lane] = path.t(node - firstNode);
    double sine = FastMath.sin(angle);
    turn.kick()[lane] = -power[lane] * angle / 2;
    turn.sine()[lane] = sine;
    turn.cosine()[lane] = Math.sqrt(1 - sine * sine);
  }

  @Override
  public void open(LaneSet moving) {
    for (int mode = 0; mode < modes.size(); mode++) {
      pick(mode, moving, modes.get(mode).moving);
      if (!modes.get(mode).moving.isEmpty()) {
        modes.get(mode).open.run();
      }
    }
  }

  /** Sets {@code lanes} to a mode's walkers among some others. */
  private void pick(int mode, LaneSet among, LaneSet lanes) {
    lanes.clear();
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      if (among.contains(lane) && fit.owner(lane) == mode) {
        lanes.add(lane);
      }
    }
  }

  @Override
  public void close() {
    for (int mode = 0; mode < modes.size(); mode++) {
      if (!modes.get(mode).moving.isEmpty()) {
        modes.get(mode).close.run();
      }
    }
    if (modes.size() > 1) {
      state.proposed.gaussians(end).evaluate();
    }
  }

  /** A step has no way back if it ends in another mode's region, or if it had to be wrapped. */
  @Override
  public double logRatio(int lane) {
    int mode = fit.owner(lane);
    InMode step = modes.get(mode);
    if ((modes.size() > 1 && state.proposed.gaussians(end).owner(lane) != mode)
        || state.wasWrapped(lane)) {
      return Double.NEGATIVE_INFINITY;
    }
    return power[lane] * state.logDensityRatio(beta, lane)
        - (1 - power[lane]) * (step.squares[lane] - fit.squares(mode)[lane]) / 2
        - (step.kineticAfter[lane] - step.kineticBefore[lane]) / 2;
  }

  @Override
  public void setMomenta(LaneSet accepted, LaneSet rejected) {
    for (int mode = 0; mode < modes.size(); mode++) {
      InMode step = modes.get(mode);
      pick(mode, accepted, step.accepted);
      pick(mode, rejected, step.rejected);
      step.accepted.copyOrNegate(step.to.momentum(), state.current.batch.velocity, step.rejected);
    }
  }
}
