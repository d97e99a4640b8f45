package isst.windows;

import isst.fitting.Matrices;
import java.util.Arrays;

/**
 * One walker's sample at one step, from which the windows' weights are learned.
 *
 * @param logMixture the logarithm of the sampled mixture, windows included, at this sample
 */
public record WindowSample(double energy, double logMixture, double[] observables) {
  /** Returns this sample as a flat array, for storage in a tally. */
  public double[] packed() {
    return Matrices.join(new double[] {energy, logMixture}, observables);
  }

  /** Undoes {@link #packed}. */
  public static WindowSample of(double[] packed) {
    return new WindowSample(packed[0], packed[1], Arrays.copyOfRange(packed, 2, packed.length));
  }

  /** Returns this sample's log importance weight in the unbiased state at {@code beta}. */
  double logWeight(double beta) {
    return -beta * energy - logMixture;
  }
}
