package isst.dynamics;

import isst.model.Batch;
import isst.model.Constraints;
import isst.model.Model;
import isst.simd.GaussianNoise;
import isst.simd.Lanes;
import isst.simd.LangevinKernels;
import isst.simd.Pipeline;
import isst.simd.RandomLanes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The BAOAB integrator, with force −(β ∇V + ∇U) / β_ref for a β that each walker may change at
 * every step. The closing half kick of one step is merged with the opening one of the next.
 */
public final class BaoabMove {
  private final Batch batch;
  private final double halfStep;
  private final double decay;

  /** Per coordinate: the change in velocity for a unit of β times gradient. */
  private final double[] kick;

  /** Per coordinate: the standard deviation of the thermostat's noise. */
  private final double[] spread;

  private final GaussianNoise noise;
  private final Pipeline move;

  /**
   * Creates an integrator for one batch.
   *
   * @param beta the row from which each move reads the walkers' β
   */
  public BaoabMove(Model model, Baoab dynamics, Batch batch, RandomLanes random, double[] beta) {
    this.batch = batch;
    double timeStep = dynamics.timeStep();
    double thermalEnergy = 1 / dynamics.referenceBeta();
    halfStep = timeStep / 2;
    decay = StrictMath.exp(-dynamics.friction() * timeStep);
    double renewed = -StrictMath.expm1(-2 * dynamics.friction() * timeStep) * thermalEnergy;
    kick = Arrays.stream(model.masses()).map(mass -> -timeStep * thermalEnergy / mass).toArray();
    spread = Arrays.stream(model.masses()).map(mass -> Math.sqrt(renewed / mass)).toArray();
    noise = new GaussianNoise(random, model.dimension());

    List<Runnable> stages = new ArrayList<>();
    stages.add(noise::draw);
    if (model.hasUntemperedPart()) {
      double[] ones = Lanes.rows(1);
      Arrays.fill(ones, 1);
      stages.add(() -> LangevinKernels.kick(batch.velocity, batch.untemperedGradient, kick, ones));
    }
    stages.addAll(
        model
            .newConstraints()
            .map(constraints -> constrained(constraints, beta))
            .orElseGet(() -> List.of(() -> free(beta))));
    move = new Pipeline(stages.toArray(Runnable[]::new));
  }

  /** Moves the batch by one step, with the gradients that it holds. They are then out of date. */
  public void move() {
    move.run();
  }

  private void free(double[] beta) {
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

  private List<Runnable> constrained(Constraints constraints, double[] beta) {
    return List.of(
        () -> LangevinKernels.kick(batch.velocity, batch.gradient, kick, beta),
        () -> constraints.projectVelocities(batch),
        () ->
            LangevinKernels.drift(
                batch.position, batch.velocity, halfStep, decay, spread, noise.values),
        () -> constraints.restorePositions(batch, 2 * halfStep));
  }
}
