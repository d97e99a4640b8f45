package isst.molecule;

import isst.input.InputException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** A box that repeats along some or all of its three vectors. Immutable. Lengths are in nm. */
public final class Cell {
  private final Vector3D[] vectors;
  private final boolean[] periodic;

  /**
   * The reciprocal vectors. A point's dot product with one is its fractional coordinate along the
   * matching cell vector.
   */
  private final Vector3D[] reciprocals = new Vector3D[3];

  private final double volume;

  /**
   * Creates a cell from x, y and z of each vector in turn.
   *
   * @throws InputException if it has no volume
   */
  public Cell(double[] components, boolean... periodic) {
    this.periodic = periodic.clone();
    vectors = IntStream.range(0, 3).mapToObj(k -> point(components, k)).toArray(Vector3D[]::new);
    volume = vectors[0].dotProduct(vectors[1].crossProduct(vectors[2]));
    double most = vectors[0].getNorm() * vectors[1].getNorm() * vectors[2].getNorm();
    if (!(Math.abs(volume) > 1e-6 * most)) {
      throw new InputException("the cell has no volume");
    }
    Arrays.setAll(
        reciprocals,
        k -> vectors[(k + 1) % 3].crossProduct(vectors[(k + 2) % 3]).scalarMultiply(1 / volume));
  }

  /** Returns a cell that repeats along all its vectors. */
  public static Cell periodic(double... components) {
    return new Cell(components, true, true, true);
  }

  /** Returns one atom's position, from an array of x, y and z for each atom. */
  public static Vector3D point(double[] position, int atom) {
    return new Vector3D(position[3 * atom], position[3 * atom + 1], position[3 * atom + 2]);
  }

  public Vector3D vector(int axis) {
    return vectors[axis];
  }

  public Vector3D reciprocal(int axis) {
    return reciprocals[axis];
  }

  public boolean isPeriodic(int axis) {
    return periodic[axis];
  }

  /** Whether the cell is periodic along all three vectors. */
  public boolean isFullyPeriodic() {
    return isPeriodic(0) && isPeriodic(1) && isPeriodic(2);
  }

  public double volume() {
    return Math.abs(volume);
  }

  /** Returns the shortest of a displacement's periodic images. */
  public Vector3D shortest(Vector3D span) {
    Vector3D inside = span;
    for (int k = 0; k < 3; k++) {
      if (periodic[k]) {
        inside = inside.subtract(Math.rint(reciprocals[k].dotProduct(span)), vectors[k]);
      }
    }
    double widest = Arrays.stream(reciprocals).mapToDouble(Vector3D::getNorm).max().orElseThrow();
    return 2 * inside.getNorm() * widest <= 1 ? inside : shortestNear(inside, 0);
  }

  /** Searches the neighbouring images too, since in a triclinic cell one of them may be nearer. */
  private Vector3D shortestNear(Vector3D span, int axis) {
    if (axis == 3) {
      return span;
    }
    return IntStream.of(0, -1, 1)
        .limit(periodic[axis] ? 3 : 1)
        .mapToObj(shift -> shortestNear(span.add(shift, vectors[axis]), axis + 1))
        .min(Comparator.comparingDouble(Vector3D::getNormSq))
        .orElseThrow();
  }
}
