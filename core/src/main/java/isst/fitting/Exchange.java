package isst.fitting;

import isst.input.Binary;
import isst.model.Randomness;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The symmetry of exchangeable labels, such as the planets of a star or the components of a
 * mixture. Folding sorts the labels by their first coordinates.
 *
 * @param labels for each label, the indices of its coordinates
 */
public record Exchange(int[][] labels) implements Symmetry {
  @Override
  public double order() {
    return IntStream.rangeClosed(1, labels.length).asDoubleStream().reduce(1, (a, b) -> a * b);
  }

  @Override
  public boolean isFolded(double[] x) {
    for (int i = 1; i < labels.length; i++) {
      if (precedesItsNeighbour(x, i)) {
        return false;
      }
    }
    return true;
  }

  private boolean precedesItsNeighbour(double[] x, int label) {
    return x[labels[label][0]] < x[labels[label - 1][0]];
  }

  @Override
  public void fold(double[] x, double[]... others) {
    for (int next = 1; next < labels.length; next++) {
      for (int i = next; i > 0 && precedesItsNeighbour(x, i); i--) {
        swap(x, i, i - 1);
        for (double[] other : others) {
          swap(other, i, i - 1);
        }
      }
    }
  }

  @Override
  public void shuffle(double[] x, Randomness random) {
    for (int i = labels.length - 1; i > 0; i--) {
      swap(x, i, random.below(i + 1));
    }
  }

  private void swap(double[] x, int one, int other) {
    for (int k = 0; k < labels[one].length; k++) {
      double held = x[labels[one][k]];
      x[labels[one][k]] = x[labels[other][k]];
      x[labels[other][k]] = held;
    }
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeByte(0);
    out.writeInt(labels.length);
    for (int[] label : labels) {
      Binary.writeIndices(out, label);
    }
  }

  static Exchange read(ByteBuffer in, int d) {
    int[][] labels =
        Binary.readList(in, bytes -> Binary.readIndices(bytes, d)).toArray(int[][]::new);
    Binary.require(
        Arrays.stream(labels)
            .allMatch(label -> label.length > 0 && label.length == labels[0].length));
    return new Exchange(labels);
  }
}
