package isst.fitting;

import isst.input.Binary;
import isst.model.ExactPrior;
import isst.model.Randomness;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/**
 * The distribution of each coordinate by itself at the hot end, which for a Bayesian model is its
 * prior. Each is a histogram whose bins have equal probabilities. Hops and jumps redraw one
 * coordinate from it.
 *
 * @param edges for each coordinate, the edges of its bins in rising order
 */
public record HotMarginals(List<double[]> edges) implements Binary.Writable {
  private static final int BINS = 64;

  /** A {@link #stride} is up to this many times a coordinate's spread. */
  private static final double LONGEST_STRIDE = 10;

  /** The lengths of strides are spread evenly in logarithm, over five factors of ten. */
  private static final double LOG_RANGE = FastMath.log(1e5);

  /** Returns the marginals of some positions of equal weight. */
  public static HotMarginals of(List<double[]> positions) {
    return new HotMarginals(
        IntStream.range(0, positions.get(0).length)
            .mapToObj(
                k ->
                    edgesOf(
                        positions.stream()
                            .mapToDouble(x -> x[k])
                            .filter(x -> Math.abs(x) < ExactPrior.OVERFLOW)
                            .sorted()
                            .distinct()
                            .toArray()))
            .toList());
  }

  private static double[] edgesOf(double[] sorted) {
    double only = Arrays.stream(sorted).findFirst().orElse(0);
    double[] values = sorted.length > 1 ? sorted : new double[] {only - 1, only + 1};
    return IntStream.rangeClosed(0, BINS)
        .mapToDouble(edge -> interpolate(values, (double) edge / BINS))
        .toArray();
  }

  private static double interpolate(double[] values, double fraction) {
    double place = fraction * (values.length - 1);
    int below = Math.min((int) place, values.length - 2);
    return values[below] + (place - below) * (values[below + 1] - values[below]);
  }

  /** Returns a draw of coordinate k. */
  public double draw(int k, Randomness random) {
    return interpolate(edges.get(k), random.uniform());
  }

  /** Returns the interquartile range of coordinate k. */
  public double spread(int k) {
    return edges.get(k)[3 * BINS / 4] - edges.get(k)[BINS / 4];
  }

  /** Returns the density of coordinate k at a value. */
  public double density(int k, double value) {
    double[] own = edges.get(k);
    int found = Arrays.binarySearch(own, value);
    int bin = found >= 0 ? found : -found - 2;
    return bin < 0 || bin >= BINS ? 0 : 1 / (BINS * (own[bin + 1] - own[bin]));
  }

  /**
   * Returns a random change of coordinate k, as likely up as down, whose length spans many decades.
   * It reaches neighbouring wells of any spacing, and wells beyond all that the hot end has seen.
   */
  public double stride(int k, Randomness random) {
    return LONGEST_STRIDE
        * spread(k)
        * FastMath.exp(-LOG_RANGE * random.uniform())
        * random.normal();
  }

  /**
   * Returns for each coordinate about how many draws it takes to hit the narrowest of some wells.
   */
  public double[] drawsToHit(List<Well> wells) {
    double[] draws = DoubleStream.generate(() -> 1).limit(edges.size()).toArray();
    for (Well well : wells) {
      double[] widths = well.shape().widths();
      for (int k = 0; k < draws.length; k++) {
        double chance = density(k, well.centre()[k]) * widths[k] * Math.sqrt(2 * Math.PI);
        draws[k] = chance > 0 ? Math.max(draws[k], 1 / chance) : draws[k];
      }
    }
    return draws;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeArrays(out, edges);
  }

  /** Reads what {@link #write} wrote, in {@code d} dimensions. */
  public static HotMarginals read(ByteBuffer in, int d) {
    List<double[]> edges = Binary.readArrays(in, BINS + 1);
    Binary.require(edges.size() == d);
    return new HotMarginals(edges);
  }
}
