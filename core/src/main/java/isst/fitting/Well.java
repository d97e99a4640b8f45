package isst.fitting;

import isst.input.Binary;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * A minimum of βV + U that is near enough to Gaussian for Laplace's approximation.
 *
 * @param logMass the logarithm of the integral of exp(−βV − U) over the well
 * @param means the means of the energy and of the model's observables within the well
 */
public record Well(double beta, double logMass, double[] means, StudentT shape)
    implements Binary.Writable {
  /** Two wells are the same if the squared Mahalanobis distance between them is below this. */
  public static final double SAME = 4;

  /** The most wells that are kept for one β. */
  private static final int MAX_PER_BETA = 40;

  /** Extrapolates this well to another positive β, assuming that V is quadratic and U is flat. */
  public Well at(double other) {
    if (other == beta) {
      return this;
    }
    double halfDimension = shape.dimension() / 2.0;
    double minimum = means[0] - halfDimension / beta;
    double[] moved = means.clone();
    moved[0] = minimum + halfDimension / other;
    double logGain = (beta - other) * minimum + halfDimension * StrictMath.log(beta / other);
    return new Well(other, logMass + logGain, moved, shape);
  }

  /** Whether a point is inside the ellipsoid that holds about 99.9% of the well's mass. */
  boolean holds(double[] point) {
    int d = point.length;
    return shape.distanceSquared(point) < d + 4.4 * Math.sqrt(d) + 6;
  }

  /** Returns the fraction of the sample's weight that is within the well. */
  double fractionOf(WeightedDraws sample) {
    return Matrices.dot(
        sample.weights(),
        Arrays.stream(sample.positions()).mapToDouble(point -> holds(point) ? 1 : 0).toArray());
  }

  /**
   * Removes duplicate wells, and keeps up to {@link #MAX_PER_BETA} at each β, by decreasing mass.
   */
  public static List<Well> distinct(Stream<Well> wells) {
    List<Well> kept = new ArrayList<>();
    for (Well well : wells.sorted(Comparator.comparingDouble(each -> -each.logMass)).toList()) {
      List<Well> peers = kept.stream().filter(other -> other.beta == well.beta).toList();
      if (peers.size() < MAX_PER_BETA && peers.stream().noneMatch(well::coincides)) {
        kept.add(well);
      }
    }
    return kept;
  }

  /**
   * Returns the squared Mahalanobis distance from this well to the nearest of {@code others}.
   *
   * @param periods each coordinate's period, which is infinite if it is not periodic
   */
  public double distanceSquared(List<Well> others, double[] periods) {
    double[] own = shape.centre();
    double least = Double.POSITIVE_INFINITY;
    for (Well other : others) {
      double[] centre = other.shape.centre();
      double[] image = new double[own.length];
      Arrays.setAll(image, k -> own[k] + Math.IEEEremainder(centre[k] - own[k], periods[k]));
      least = Math.min(least, shape.distanceSquared(image));
    }
    return least;
  }

  private boolean coincides(Well other) {
    return shape.distanceSquared(other.shape.centre()) < SAME
        && other.shape.distanceSquared(shape.centre()) < SAME;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeDouble(beta);
    out.writeDouble(logMass);
    Binary.writeDoubles(out, means);
    shape.writeShape(out);
  }

  /** Reads what {@link #write} wrote, in {@code d} dimensions. */
  public static Well read(ByteBuffer in, int d) {
    return new Well(in.getDouble(), in.getDouble(), Binary.readDoubles(in), StudentT.read(in, d));
  }

  /** Returns this well as a flat array. */
  public double[] packed() {
    return Matrices.join(
        new double[] {beta, logMass}, shape.centre(), Matrices.join(shape.factor()), means);
  }

  /** Undoes {@link #packed}. */
  public static Well of(double[] packed, int d) {
    DoubleBuffer in = DoubleBuffer.wrap(packed, 2, packed.length - 2);
    double[] centre = new double[d];
    in.get(centre);
    double[][] factor = Matrices.lower(new double[d][d]);
    Arrays.stream(factor).forEach(in::get);
    double[] means = Arrays.copyOfRange(packed, in.position(), packed.length);
    return new Well(
        packed[0], packed[1], means, StudentT.of(StudentT.USUAL_FREEDOM, centre, factor));
  }
}
