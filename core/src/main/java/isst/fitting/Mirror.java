package isst.fitting;

import isst.input.Binary;
import isst.model.Randomness;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * A symmetry with two images, which swaps some pairs of coordinates and changes the signs of
 * others. Folding picks the image in which the key coordinates have the larger sum.
 *
 * @param swapped the pairs, one after another
 */
public record Mirror(int[] swapped, int[] negated, int[] keys) implements Symmetry {
  /** Returns the mirror image of a point. */
  public double[] image(double[] x) {
    double[] image = x.clone();
    reflect(image);
    return image;
  }

  private void reflect(double[] x) {
    for (int i = 0; i < swapped.length; i += 2) {
      double held = x[swapped[i]];
      x[swapped[i]] = x[swapped[i + 1]];
      x[swapped[i + 1]] = held;
    }
    for (int k : negated) {
      x[k] = -x[k];
    }
  }

  @Override
  public double order() {
    return 2;
  }

  @Override
  public boolean isFolded(double[] x) {
    double own = sumOfKeys(x);
    reflect(x);
    double mirrored = sumOfKeys(x);
    reflect(x);
    return !(own < mirrored);
  }

  private double sumOfKeys(double[] x) {
    double sum = 0;
    for (int k : keys) {
      sum += x[k];
    }
    return sum;
  }

  @Override
  public void fold(double[] x, double[]... others) {
    if (!isFolded(x)) {
      reflect(x);
      for (double[] other : others) {
        reflect(other);
      }
    }
  }

  @Override
  public void shuffle(double[] x, Randomness random) {
    if (random.uniform() < 0.5) {
      reflect(x);
    }
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeByte(1);
    for (int[] indices : List.of(swapped, negated, keys)) {
      Binary.writeIndices(out, indices);
    }
  }

  static Mirror read(ByteBuffer in, int d) {
    Mirror mirror =
        new Mirror(Binary.readIndices(in, d), Binary.readIndices(in, d), Binary.readIndices(in, d));
    Binary.require(mirror.swapped.length % 2 == 0);
    return mirror;
  }
}
