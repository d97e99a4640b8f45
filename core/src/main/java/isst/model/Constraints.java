package isst.model;

/**
 * Holds a batch on a surface of constraints, for one thread. The rules of {@link Evaluator} apply.
 *
 * <p>One step of BAOAB is: kick; {@link #projectVelocities}; {@link #drift} by half a step;
 * thermostat; {@link #projectVelocities}; {@link #drift} by half a step.
 */
public interface Constraints {
  /** Removes the velocities' components that leave the surface at the current position. */
  void projectVelocities(Batch batch);

  /**
   * Moves the positions for a time, returns them to the surface along the constraints' gradients at
   * the old position, and adds that correction over the time to the velocities. The last call was
   * {@link #projectVelocities} on the same position. A lane that cannot be solved gets a position
   * of NaN, which the engine reports.
   */
  void drift(Batch batch, double time);
}
