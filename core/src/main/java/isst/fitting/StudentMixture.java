package isst.fitting;

import isst.input.Binary;
import isst.model.Randomness;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;

/**
 * A normalised mixture of Student's t densities, and of funnels that are made from them.
 *
 * @param weights which add up to one
 */
public record StudentMixture(List<Component> components, double[] weights)
    implements Binary.Writable {
  /**
   * The fraction of the weight spread evenly over the components, so that small modes are visited.
   */
  private static final double EVEN_FRACTION = 0.03;

  /** The weight of one wide Cauchy component, which covers tails that the draws did not reach. */
  private static final double DEFENSIVE_FRACTION = 0.02;

  /** Returns a mixture with weights in these proportions. */
  static StudentMixture of(List<Component> components, double[] proportions) {
    return new StudentMixture(
        List.copyOf(components), Matrices.scaled(1 / Matrices.sum(proportions), proportions));
  }

  /**
   * Returns this mixture with one more component, which gets {@code fraction} of the total weight.
   */
  StudentMixture plus(Component component, double fraction) {
    double[] more = Arrays.copyOf(Matrices.scaled(1 - fraction, weights), weights.length + 1);
    more[weights.length] = fraction;
    return of(Stream.concat(components.stream(), Stream.of(component)).toList(), more);
  }

  /** Returns this mixture without the components whose weights are below {@code least}. */
  StudentMixture without(double least) {
    int[] kept = IntStream.range(0, weights.length).filter(k -> weights[k] >= least).toArray();
    return of(
        Arrays.stream(kept).mapToObj(components::get).toList(),
        Arrays.stream(kept).mapToDouble(k -> weights[k]).toArray());
  }

  /** Returns this mixture with a minimum weight for each component. */
  StudentMixture evened() {
    return of(
        components,
        Arrays.stream(weights)
            .map(weight -> (1 - EVEN_FRACTION) * weight + EVEN_FRACTION / weights.length)
            .toArray());
  }

  /**
   * Returns this mixture as a proposal density, with a minimum weight per mode and a heavy tail.
   */
  StudentMixture withDefensiveTail() {
    if (!(components.get(Matrices.largest(weights)) instanceof StudentT round)) {
      // A funnel has a heavy tail of its own.
      return evened();
    }
    double[][] wider =
        Arrays.stream(round.factor()).map(row -> Matrices.scaled(2, row)).toArray(double[][]::new);
    return evened().plus(StudentT.of(1, round.centre(), wider), DEFENSIVE_FRACTION);
  }

  /** Returns the logarithm of the density. */
  public double logDensity(double[] x) {
    return responsibilities(x, new double[weights.length]);
  }

  /** Writes each component's fraction of the density at {@code x}, and returns the log density. */
  double responsibilities(double[] x, double[] fractions) {
    double top = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < fractions.length; k++) {
      fractions[k] = components.get(k).logDensity(x);
      top = Math.max(top, fractions[k]);
    }
    for (int k = 0; k < fractions.length; k++) {
      fractions[k] = weights[k] * FastMath.exp(fractions[k] - top);
    }
    double sum = Matrices.sum(fractions);
    Arrays.setAll(fractions, k -> fractions[k] / sum);
    return top + FastMath.log(sum);
  }

  /** Turns an array of standard normal numbers into a draw from this density. */
  public void draw(double[] x, Randomness random) {
    components.get(choose(random)).draw(x, random);
  }

  /** Returns the index of a component, drawn in proportion to its weight. */
  int choose(Randomness random) {
    return random.choose(weights);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeList(out, components);
    Binary.writeDoubles(out, weights);
  }

  /** Reads what {@link #write} wrote, in {@code d} dimensions. */
  public static StudentMixture read(ByteBuffer in, int d) {
    StudentMixture mixture =
        new StudentMixture(
            Binary.readList(in, bytes -> Component.read(bytes, d)), Binary.readDoubles(in));
    Binary.require(
        mixture.weights.length > 0 && mixture.weights.length == mixture.components.size());
    return mixture;
  }
}
