package isst.dynamics;

/**
 * The settings of the integrator.
 *
 * @param friction per unit of time
 * @param referenceBeta the thermostat's β, which sets the time scale alone
 */
public record Dynamics(double timeStep, double friction, double referenceBeta) {}
