package isst.fitting;

import isst.input.Binary;
import isst.model.Randomness;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;

/**
 * A normalised mixture of Student's t densities, and of funnels that are made from them.
 *
 * @param weights which add up to one
 */
public record StudentMixture(List<Component> components, double[] weights)
    implements Binary.Writable {
  /** Returns a mixture with weights in these proportions. */
  static StudentMixture of(List<Component> components, double[] proportions) {
    return new StudentMixture(
        List.copyOf(components), Matrices.scaled(1 / Matrices.sum(proportions), proportions));
  }

  /** Returns this mixture with one more component, which has a part of all the weight. */
  StudentMixture plus(Component component, double part) {
    double[] more = Arrays.copyOf(Matrices.scaled(1 - part, weights), weights.length + 1);
    more[weights.length] = part;
    return of(Stream.concat(components.stream(), Stream.of(component)).toList(), more);
  }

  /** Returns the logarithm of the density. */
  public double logDensity(double[] x) {
    return responsibilities(x, new double[weights.length]);
  }

  /** Writes each component's part of the density at a point, and returns its logarithm. */
  double responsibilities(double[] x, double[] parts) {
    double top = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < parts.length; k++) {
      parts[k] = components.get(k).logDensity(x);
      top = Math.max(top, parts[k]);
    }
    for (int k = 0; k < parts.length; k++) {
      parts[k] = weights[k] * FastMath.exp(parts[k] - top);
    }
    double sum = Matrices.sum(parts);
    Arrays.setAll(parts, k -> parts[k] / sum);
    return top + FastMath.log(sum);
  }

  /** Turns an array of standard normal numbers into a draw from this density. */
  public void draw(double[] x, Randomness random) {
    double left = random.uniform();
    int chosen = 0;
    while (chosen < weights.length - 1 && left > weights[chosen]) {
      left -= weights[chosen++];
    }
    components.get(chosen).draw(x, random);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeList(out, components);
    Binary.writeDoubles(out, weights);
  }

  /** Reads what {@link #write} wrote, for so many coordinates. */
  public static StudentMixture read(ByteBuffer in, int d) {
    StudentMixture mixture =
        new StudentMixture(
            Binary.readList(in, bytes -> Component.read(bytes, d)), Binary.readDoubles(in));
    Binary.require(
        mixture.weights.length > 0 && mixture.weights.length == mixture.components.size());
    return mixture;
  }
}
