package isst.sampler.langevin;

/**
 * The settings of Langevin dynamics by the BAOAB scheme, which {@link BaoabMove} carries out.
 *
 * @param friction per unit of time
 * @param referenceBeta the thermostat's β, which sets the time scale alone
 */
public record Baoab(double timeStep, double friction, double referenceBeta) {
  /**
   * Returns the steps in which walkers relax after a change of β: five times the thermostat's
   * damping time, rounded to tens and kept from 200 to 2,500.
   */
  public long relaxationSteps() {
    double steps = 5 / (friction * timeStep);
    return Math.round(Math.max(20, Math.min(250, steps / 10))) * 10;
  }
}
