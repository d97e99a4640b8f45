package isst.fitting;

import isst.input.Binary;
import isst.model.Lazy;
import isst.model.Randomness;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.util.FastMath;

/**
 * The part of a fit that covers all but the heaviest wells. Each has a t density that counts only
 * within the well's own box, so one evaluation costs little more for a thousand wells than for one.
 */
public final class MinorWells implements Binary.Writable {
  /** These shapes are never refitted to draws, so heavy tails allow for a well's skew. */
  private static final int FREEDOM = 6;

  private final StudentMixture mixture;
  private final Lazy<Cells> cells;

  private MinorWells(StudentMixture mixture) {
    this.mixture = mixture;
    cells =
        new Lazy<>(() -> new Cells(mixture.components().stream().map(Component::base).toList()));
  }

  /** Returns the density of some wells, or nothing if there are none. */
  public static Optional<MinorWells> of(List<Well> wells) {
    double[] weights = wells.stream().mapToDouble(Well::logMass).toArray();
    LogSums.toShares(weights);
    List<Component> shapes =
        wells.stream()
            .<Component>map(well -> StudentT.of(FREEDOM, well.centre(), well.shape().factor()))
            .toList();
    return wells.isEmpty()
        ? Optional.empty()
        : Optional.of(new MinorWells(StudentMixture.of(shapes, weights).evened()));
  }

  /** Returns the logarithm of the density, which lacks the draws that leave their own box. */
  public double logDensity(double[] x) {
    int well = cells.get().indexOf(x);
    return FastMath.log(mixture.weights()[well]) + mixture.components().get(well).logDensity(x);
  }

  /** Whether a point is within the well of its box, tails included. */
  boolean holds(double[] x) {
    StudentT shape = mixture.components().get(cells.get().indexOf(x)).base();
    return shape.distanceSquared(x) < 2 * Well.reachSquared(x.length);
  }

  /** Turns standard normal numbers into a draw, and returns whether it is in its well's own box. */
  boolean draw(double[] x, Randomness random) {
    int well = mixture.choose(random);
    mixture.components().get(well).draw(x, random);
    return cells.get().indexOf(x) == well;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    mixture.write(out);
  }

  static MinorWells read(ByteBuffer in, int d) {
    return new MinorWells(StudentMixture.read(in, d));
  }
}
