package isst.fitting;

import isst.input.Binary;
import isst.model.Randomness;
import java.nio.ByteBuffer;

/**
 * A way to relabel coordinates that leaves a model unchanged. It cuts space into {@link #order}
 * copies of one region, and folding takes any point to its image in that region.
 */
public sealed interface Symmetry extends Binary.Writable permits Exchange, Mirror {
  /** The number of images that a point has, itself included. */
  double order();

  /** Whether a point is in the region that folding leads to. */
  boolean isFolded(double[] x);

  /** Folds a point in place, and relabels the other vectors, such as gradients, in the same way. */
  void fold(double[] x, double[]... others);

  /** Replaces a point by one of its images, each with the same probability. */
  void shuffle(double[] x, Randomness random);

  /** Reads what {@link #write} wrote, in {@code d} dimensions. */
  static Symmetry read(ByteBuffer in, int d) {
    return in.get() == 0 ? Exchange.read(in, d) : Mirror.read(in, d);
  }
}
