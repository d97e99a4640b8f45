package isst.windows;

import isst.fitting.Matrices;
import java.util.Arrays;

/**
 * What a walker saw at one step, from which the windows' weights are learned.
 *
 * @param logMixture log S(V, s) there
 */
public record WindowSample(double energy, double logMixture, double[] observables) {
  /** Returns the numbers that a tally keeps. */
  public double[] packed() {
    return Matrices.join(new double[] {energy, logMixture}, observables);
  }

  /** Undoes {@link #packed}. */
  public static WindowSample of(double[] packed) {
    return new WindowSample(packed[0], packed[1], Arrays.copyOfRange(packed, 2, packed.length));
  }

  /** Returns the logarithm of its weight in the unbiased state at a β. */
  double logWeight(double beta) {
    return -beta * energy - logMixture;
  }
}
