package isst.fitting;

import isst.input.Binary;
import isst.model.Randomness;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A minimum of βV + U that is near enough to Gaussian for Laplace's approximation.
 *
 * @param logMass the logarithm of the integral of exp(−βV − U) over the well and its copies
 * @param means the means of the energy and of the model's observables within the well
 * @param minimum their values at the minimum; NaN for a well that an earlier release stored
 * @param found how many quenches have ended in it, or in a copy
 * @param copies how many symmetric copies it stands for, itself included
 */
public record Well(
    double beta,
    double logMass,
    double[] means,
    double[] minimum,
    StudentT shape,
    long found,
    double copies)
    implements Binary.Writable {
  /** Two wells are the same if the squared Mahalanobis distance between them is below this. */
  private static final double SAME = 4;

  /** A fraction of Z that is too small to matter, even in each of thousands of wells. */
  static final double VANISHING = 1e-7;

  /** The number of draws that measure how much of a well lies in the folded region. */
  private static final int FOLDING_DRAWS = 256;

  /** Returns a well that one quench has found. */
  public static Well of(
      double beta, double logMass, double[] means, double[] minimum, StudentT shape) {
    return new Well(beta, logMass, means, minimum, shape, 1, 1);
  }

  public double[] centre() {
    return shape.centre();
  }

  /** Returns about the value of βV + U at the minimum. */
  public double bottom() {
    return StrictMath.log(copies) - logMass - shape.logPeak();
  }

  /** Whether the values at the minimum are known. */
  public boolean hasMinimum() {
    return !Double.isNaN(minimum[0]);
  }

  /** Returns the logarithm of the total mass of some wells. */
  public static double logMassOf(List<Well> wells) {
    return LogSums.of(wells.stream().mapToDouble(Well::logMass).toArray());
  }

  /** Returns those of some wells whose mass could add up to anything, among thousands like them. */
  public static List<Well> appreciable(List<Well> wells) {
    double least = logMassOf(wells) + StrictMath.log(VANISHING);
    return wells.stream().filter(well -> well.logMass > least).toList();
  }

  /** Extrapolates this well to another positive β, assuming that V is quadratic and U is flat. */
  public Well at(double other) {
    if (other == beta) {
      return this;
    }
    double halfDimension = shape.dimension() / 2.0;
    double lowest = means[0] - halfDimension / beta;
    double[] moved = means.clone();
    moved[0] = lowest + halfDimension / other;
    double logGain = (beta - other) * lowest + halfDimension * StrictMath.log(beta / other);
    return new Well(other, logMass + logGain, moved, minimum, shape, found, copies);
  }

  /**
   * Returns the copy of this well in the folded region, with the mass of all the copies. A well
   * that lies across the region's border is its own image there, and so has fewer copies.
   */
  public Well folded(Folding folding) {
    if (folding.symmetries().isEmpty()) {
      return this;
    }
    StudentT image = folding.folded(shape);
    Randomness random = Randomness.fixed();
    int inside = 1;
    for (int n = 1; n < FOLDING_DRAWS; n++) {
      double[] x = DoubleStream.generate(random::normal).limit(shape.dimension()).toArray();
      // Draws near the centre tell a well that is its own image from one that is near its image.
      image.colour(x, 0.3);
      inside += Arrays.equals(x, folding.folded(x)) ? 1 : 0;
    }
    double all =
        folding.copies() / nearestDivisor(folding.copies(), (double) FOLDING_DRAWS / inside);
    return new Well(
        beta, logMass + StrictMath.log(all / copies), means, minimum, image, found, all);
  }

  /** The images that coincide with a well form a subgroup, so their number divides that of all. */
  private static int nearestDivisor(double images, double estimate) {
    return IntStream.rangeClosed(1, FOLDING_DRAWS)
        .filter(divisor -> images % divisor == 0)
        .boxed()
        .min(Comparator.comparingDouble(divisor -> Math.abs(StrictMath.log(divisor / estimate))))
        .orElseThrow();
  }

  /** Returns this well with the quenches that found a duplicate of it. */
  public Well plus(Well same) {
    Well kept = hasMinimum() ? this : same;
    return new Well(
        beta, kept.logMass, kept.means, kept.minimum, kept.shape, found + same.found, kept.copies);
  }

  /** Returns the squared Mahalanobis radius that holds about 99.9% of a well's mass. */
  public static double reachSquared(int dimension) {
    return dimension + 4.4 * Math.sqrt(dimension) + 6;
  }

  /** Whether a point is inside the ellipsoid that holds nearly all the well's mass. */
  boolean holds(double[] point) {
    return shape.distanceSquared(point) < reachSquared(point.length);
  }

  /** Returns the fraction of the sample's weight that is within the well. */
  double fractionOf(WeightedDraws sample) {
    return Matrices.dot(
        sample.weights(),
        Arrays.stream(sample.positions()).mapToDouble(point -> holds(point) ? 1 : 0).toArray());
  }

  /**
   * Returns the squared Mahalanobis distance to the nearest periodic image of a point.
   *
   * @param periods each coordinate's period, which is infinite if it is not periodic
   */
  public double distanceSquared(double[] point, double[] periods) {
    double[] image = point;
    for (int k = 0; k < point.length; k++) {
      if (Math.abs(point[k] - centre()[k]) > periods[k] / 2) {
        image = image == point ? point.clone() : image;
        image[k] = centre()[k] + Math.IEEEremainder(point[k] - centre()[k], periods[k]);
      }
    }
    return shape.distanceSquared(image);
  }

  /** Whether another well is this one, found again. */
  public boolean coincides(Well other, double[] periods) {
    return beta == other.beta
        && distanceSquared(other.centre(), periods) < SAME
        && other.distanceSquared(centre(), periods) < SAME;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeDouble(beta);
    out.writeDouble(logMass);
    Binary.writeDoubles(out, means);
    shape.writeShape(out);
    Binary.writeDoubles(out, minimum);
    out.writeLong(found);
    out.writeDouble(copies);
  }

  /** Reads what {@link #write} wrote, in {@code d} dimensions. */
  public static Well read(ByteBuffer in, int d) {
    Well start = readUpToShape(in, d);
    double[] minimum = Binary.readDoubles(in);
    Binary.require(minimum.length == start.means.length);
    return new Well(
        start.beta, start.logMass, start.means, minimum, start.shape, in.getLong(), in.getDouble());
  }

  /** Reads the fields that every stored format has. */
  public static Well readUpToShape(ByteBuffer in, int d) {
    double beta = in.getDouble();
    double logMass = in.getDouble();
    double[] means = Binary.readDoubles(in);
    Binary.require(means.length > 0);
    return of(beta, logMass, means, unknown(means.length), StudentT.read(in, d));
  }

  /** Returns the values at a minimum that was not recorded. */
  public static double[] unknown(int columns) {
    return DoubleStream.generate(() -> Double.NaN).limit(columns).toArray();
  }

  /** Returns a well that one quench has found, as a flat array. */
  public double[] packed() {
    return Matrices.join(
        new double[] {beta, logMass}, centre(), Matrices.join(shape.factor()), means, minimum);
  }

  /** Undoes {@link #packed}. */
  public static Well of(double[] packed, int d) {
    DoubleBuffer in = DoubleBuffer.wrap(packed, 2, packed.length - 2);
    double[] centre = new double[d];
    in.get(centre);
    double[][] factor = Matrices.lower(new double[d][d]);
    Arrays.stream(factor).forEach(in::get);
    double[] means = new double[in.remaining() / 2];
    double[] minimum = new double[means.length];
    in.get(means).get(minimum);
    return of(
        packed[0], packed[1], means, minimum, StudentT.of(StudentT.USUAL_FREEDOM, centre, factor));
  }
}
