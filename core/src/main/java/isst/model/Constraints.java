package isst.model;

/**
 * Holds a batch on a surface of constraints, for one thread. The rules of {@link Evaluator} apply.
 *
 * <p>One step of BAOAB is: kick; {@link #projectVelocities}; half a drift, the thermostat and half
 * a drift, all free; {@link #restorePositions}. This is the scheme of OpenMM's
 * LangevinMiddleIntegrator. Without friction it is RATTLE.
 */
public interface Constraints {
  /** Removes the velocities' components that leave the surface at the current position. */
  void projectVelocities(Batch batch);

  /**
   * Projects the positions back onto the constraint surface after an unconstrained drift of
   * duration {@code time}. The correction is along the constraints' gradients at the last {@link
   * #projectVelocities}, and correction / time is added to the velocities. A lane that cannot be
   * solved gets a position of NaN, which the engine reports.
   */
  void restorePositions(Batch batch, double time);
}
