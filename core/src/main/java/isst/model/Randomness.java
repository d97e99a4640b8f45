package isst.model;

/** A walker's own random numbers, which depend on the run's seed and the walker's id alone. */
public interface Randomness {
  /** Returns a number drawn uniformly from between 0 and 1, both excluded. */
  double uniform();

  /** Returns a standard normal number. */
  default double normal() {
    return Math.sqrt(-2 * StrictMath.log(uniform())) * StrictMath.cos(2 * Math.PI * uniform());
  }
}
