package isst.fitting;

import isst.input.Binary;
import isst.model.Randomness;
import java.nio.ByteBuffer;

/** A fitted density that integrates to one, and can be drawn from exactly. */
public sealed interface Reference extends Binary.Writable permits Fit, Gaussians {
  /** Turns an array of standard normal numbers into a draw. */
  interface Source {
    /** Overwrites the array, and returns false if the draw is void: see {@link Fit}. */
    boolean draw(double[] x, Randomness random);
  }

  /** Returns the source of walkers' draws, for use by one thread. */
  Source source();

  /** Reads what {@link #write} wrote, in {@code d} dimensions. */
  static Reference read(ByteBuffer in, int d) {
    return in.get() == 0 ? Fit.read(in, d) : Gaussians.read(in, d);
  }
}
