package isst.fitting;

import isst.input.Binary;
import isst.model.Randomness;
import java.nio.ByteBuffer;

/** One normalised density of a {@link StudentMixture}. */
public sealed interface Component extends Binary.Writable permits StudentT, Funnel {
  int dimension();

  double logDensity(double[] x);

  /**
   * Returns a point in whitened coordinates, in which this density is isotropic with unit width.
   */
  double[] whiten(double[] x);

  /** Turns an array of standard normal numbers into a draw from this density. */
  void draw(double[] x, Randomness random);

  /** Returns a density of this kind that fits weighted points better: one M step of EM. */
  Component refit(double[][] points, double[] weights);

  /** The underlying Student's t density. */
  StudentT base();

  /** Reads what {@link #write} wrote, in {@code d} dimensions. */
  static Component read(ByteBuffer in, int d) {
    StudentT base = StudentT.read(in, d);
    return in.get() == 0 ? base : Funnel.read(in, base);
  }
}
