package isst.model;

/** The exact thermodynamics of a model. */
public interface ExactSolution {
  /** Returns the exact values at one β. */
  State at(double beta);

  /**
   * The canonical ensemble at one β.
   *
   * @param logZ the logarithm of the integral of exp(−βV) over all coordinates
   * @param observables the mean of each of the model's observables
   */
  record State(double logZ, double energy, double heatCapacity, double[] observables) {}
}
