package isst.sampler.langevin;

import isst.density.BatchDensity;
import isst.model.Batch;
import isst.model.Constraints;
import isst.model.Model;
import isst.simd.GaussianNoise;
import isst.simd.Lanes;
import isst.simd.LangevinKernels;
import isst.simd.Pipeline;
import isst.simd.RandomLanes;
import isst.simd.SingleNoise;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One step of BAOAB, under the force −(β ∇V + ∇U) / β_ref, for a β that each walker may change at
 * every step. U includes any windows' potential. The closing half kick of one step is merged with
 * the opening half kick of the next.
 */
public final class BaoabMove {
  private final Batch batch;
  private final double halfStep;
  private final double decay;

  /** Per coordinate: the change in velocity for a unit of β times gradient. */
  private final double[] kick;

  /** Per coordinate: the standard deviation of the thermostat's noise. */
  private final double[] spread;

  private final Pipeline move;

  /**
   * Creates the move for one batch.
   *
   * @param beta the row from which each move reads the walkers' β
   */
  public BaoabMove(
      Model model, Baoab dynamics, BatchDensity density, RandomLanes random, double[] beta) {
    batch = density.batch;
    double timeStep = dynamics.timeStep();
    double thermalEnergy = 1 / dynamics.referenceBeta();
    halfStep = timeStep / 2;
    decay = StrictMath.exp(-dynamics.friction() * timeStep);
    double renewed = -StrictMath.expm1(-2 * dynamics.friction() * timeStep) * thermalEnergy;
    kick = Arrays.stream(model.masses()).map(mass -> -timeStep * thermalEnergy / mass).toArray();
    spread = Arrays.stream(model.masses()).map(mass -> Math.sqrt(renewed / mass)).toArray();
    Stages scheme = batch.width == 1 ? new OnOneWalker(random) : new OnLanes(random);

    List<Runnable> stages = new ArrayList<>();
    stages.add(scheme::drawNoise);
    if (model.hasUntemperedTerm() || density.windows().isPresent()) {
      double[] ones = Lanes.rows(1);
      Arrays.fill(ones, 1);
      stages.add(() -> scheme.kick(density.sharedGradient, ones));
    }
    stages.addAll(
        model
            .newConstraints()
            .map(constraints -> constrained(scheme, constraints, beta))
            .orElseGet(() -> List.of(() -> scheme.kickAndDrift(beta))));
    move = new Pipeline(stages);
  }

  /**
   * Moves the batch by one step, using its current gradients. The caller must then evaluate it
   * again.
   */
  public void move() {
    move.run();
  }

  private List<Runnable> constrained(Stages scheme, Constraints constraints, double[] beta) {
    return List.of(
        () -> scheme.kick(batch.gradient, beta),
        () -> constraints.projectVelocities(batch),
        scheme::drift,
        () -> constraints.restorePositions(batch, 2 * halfStep));
  }

  /** The stages of a step, for full batches or for a single walker. Both do the same arithmetic. */
  private interface Stages {
    void drawNoise();

    /**
     * BAOAB's B step: kicks the velocities by {@code gradient} times each walker's {@code scale}.
     */
    void kick(double[] gradient, double[] scale);

    /** BAOAB's A, O and A steps: half a drift, the thermostat, and the other half of the drift. */
    void drift();

    void kickAndDrift(double[] beta);
  }

  private final class OnLanes implements Stages {
    private final GaussianNoise noise;

    OnLanes(RandomLanes random) {
      noise = new GaussianNoise(random, batch.dimension);
    }

    @Override
    public void drawNoise() {
      noise.draw();
    }

    @Override
    public void kick(double[] gradient, double[] scale) {
      LangevinKernels.kick(batch.velocity, gradient, kick, scale);
    }

    @Override
    public void drift() {
      LangevinKernels.drift(batch.position, batch.velocity, halfStep, decay, spread, noise.values);
    }

    @Override
    public void kickAndDrift(double[] beta) {
      LangevinKernels.step(
          batch.position,
          batch.velocity,
          batch.gradient,
          kick,
          beta,
          halfStep,
          decay,
          spread,
          noise.values);
    }
  }

  /** Scalar loops for a single walker. They take little of the time of a molecule's step. */
  private final class OnOneWalker implements Stages {
    private final SingleNoise noise;

    OnOneWalker(RandomLanes random) {
      noise = new SingleNoise(random, batch.dimension);
    }

    @Override
    public void drawNoise() {
      noise.draw();
    }

    @Override
    public void kick(double[] gradient, double[] scale) {
      double[] velocity = batch.velocity;
      double factor = scale[0];
      for (int k = 0; k < velocity.length; k++) {
        velocity[k] = Math.fma(gradient[k], factor * kick[k], velocity[k]);
      }
    }

    @Override
    public void drift() {
      double[] position = batch.position;
      double[] velocity = batch.velocity;
      for (int k = 0; k < velocity.length; k++) {
        double heated = Math.fma(velocity[k], decay, noise.values[k] * spread[k]);
        position[k] = Math.fma(velocity[k] + heated, halfStep, position[k]);
        velocity[k] = heated;
      }
    }

    @Override
    public void kickAndDrift(double[] beta) {
      kick(batch.gradient, beta);
      drift();
    }
  }
}
