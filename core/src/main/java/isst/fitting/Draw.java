package isst.fitting;

import java.util.Arrays;

/**
 * A walker's position during the warm-up, with the energies and gradients there.
 *
 * @param logSampled the logarithm of the density that the walker sampled, up to a constant
 */
public record Draw(
    double energy,
    double untempered,
    double logSampled,
    double[] position,
    double[] gradient,
    double[] untemperedGradient) {
  /** Whether V and U cancel so severely that rounding could create a false minimum in their sum. */
  public static boolean cancels(double energy, double untempered) {
    return energy < -1e12 && untempered > 1e12;
  }

  /** Returns −βV − U. */
  public double logTarget(double beta) {
    return cancels(energy, untempered) ? Double.NEGATIVE_INFINITY : -beta * energy - untempered;
  }

  /** Returns the gradient of βV + U. */
  public double[] gradientAt(double beta) {
    return Matrices.plus(untemperedGradient, beta, gradient);
  }

  /** Returns this draw as a flat array, for storage in a tally. */
  public double[] packed() {
    return Matrices.join(
        new double[] {energy, untempered, logSampled}, position, gradient, untemperedGradient);
  }

  /** Undoes {@link #packed}. */
  public static Draw of(double[] packed) {
    int d = packed.length / 3 - 1;
    return new Draw(
        packed[0],
        packed[1],
        packed[2],
        Arrays.copyOfRange(packed, 3, 3 + d),
        Arrays.copyOfRange(packed, 3 + d, 3 + 2 * d),
        Arrays.copyOfRange(packed, 3 + 2 * d, packed.length));
  }
}
