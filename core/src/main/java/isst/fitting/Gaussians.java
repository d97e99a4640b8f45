package isst.fitting;

import isst.input.Binary;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * The fit of a model with many coordinates: one {@link Gaussian} for each mode.
 *
 * @param weights they add up to one
 */
public record Gaussians(List<Gaussian> modes, double[] weights) implements Reference {
  /** Returns a mixture with equal weights. */
  public static Gaussians of(List<Gaussian> modes) {
    return new Gaussians(modes, modes.stream().mapToDouble(mode -> 1.0 / modes.size()).toArray());
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeByte(1);
    Binary.writeList(out, modes);
    Binary.writeDoubles(out, weights);
  }

  static Gaussians read(ByteBuffer in, int d) {
    Gaussians read =
        new Gaussians(
            Binary.readList(in, bytes -> Gaussian.read(bytes, d)), Binary.readDoubles(in));
    Binary.require(!read.modes.isEmpty() && read.modes.size() == read.weights.length);
    return read;
  }
}
