package isst.fitting;

import isst.input.Binary;
import isst.model.Randomness;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Folds space by each of a model's symmetries in turn, so that one well can stand for all its
 * copies. K labels have K! copies, which is too many to list.
 */
public record Folding(List<Symmetry> symmetries) implements Binary.Writable {
  public static final Folding NONE = new Folding(List.of());

  /** The number of points that fold to any one point. */
  public double copies() {
    return symmetries.stream().mapToDouble(Symmetry::order).reduce(1, (a, b) -> a * b);
  }

  /** Returns this folding, unless the other has more copies. */
  public Folding orLarger(Folding other) {
    return other.copies() > copies() ? other : this;
  }

  /** Returns this folding, followed by one more symmetry. */
  public Folding then(Symmetry last) {
    return new Folding(Stream.concat(symmetries.stream(), Stream.of(last)).toList());
  }

  /** Folds a point in place, and relabels the other vectors, such as gradients, in the same way. */
  public void fold(double[] x, double[]... others) {
    for (int i = 0; i < symmetries.size(); i++) {
      symmetries.get(i).fold(x, others);
    }
  }

  /** Returns a folded copy of a point. */
  public double[] folded(double[] x) {
    double[] copy = x.clone();
    fold(copy);
    return copy;
  }

  Draw folded(Draw draw) {
    Draw copy = Draw.of(draw.packed());
    fold(copy.position(), copy.gradient(), copy.untemperedGradient());
    return copy;
  }

  /** Returns the image of a density whose centre is folded. */
  StudentT folded(StudentT shape) {
    double[] centre = shape.centre().clone();
    double[][] axes = Matrices.transpose(shape.factor());
    fold(centre, axes);
    return Arrays.equals(centre, shape.centre())
        ? shape
        : StudentT.withAxes(centre, axes).orElse(shape);
  }

  /**
   * Replaces a folded point by one of its images, each with the same probability.
   *
   * @return whether folding would retrace these steps. If not, the point was not a folded one, and
   *     the image must not be used: the folded point of that image proposes it too.
   */
  public boolean unfold(double[] x, Randomness random) {
    for (int i = symmetries.size() - 1; i >= 0; i--) {
      if (!symmetries.get(i).isFolded(x)) {
        return false;
      }
      symmetries.get(i).shuffle(x, random);
    }
    return true;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeList(out, symmetries);
  }

  /** Reads what {@link #write} wrote, in {@code d} dimensions. */
  public static Folding read(ByteBuffer in, int d) {
    return new Folding(Binary.readList(in, bytes -> Symmetry.read(bytes, d)));
  }
}
