package isst.fitting;

import isst.input.Binary;
import java.nio.ByteBuffer;

/** A fitted density that integrates to one, and can be drawn from exactly. */
public sealed interface Reference extends Binary.Writable permits Fit, Gaussians {
  /** Reads what {@link #write} wrote, in {@code d} dimensions. */
  static Reference read(ByteBuffer in, int d) {
    return in.get() == 0 ? Fit.read(in, d) : Gaussians.read(in, d);
  }
}
