package isst.external;

import isst.molecule.Cell;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * Converts positions to the frame sent to an i-PI client: a cell centred on the origin, which
 * LAMMPS needs and other clients accept. Not thread-safe.
 *
 * <p>LAMMPS also silently gives wrong energies unless the cell is <em>upright</em>, with its first
 * vector along x and its second in the xy plane. Quantum ESPRESSO gives wrong energies if the cell
 * is rotated, because it keeps the k-points of its input. The cell is therefore rotated for LAMMPS
 * only.
 */
final class IpiFrame {
  /** A cluster is sent in a box whose sides are multiples of this length, in nm. */
  private static final double CLUSTER_SIDE = 4;

  /** The minimum vacuum between an atom and a non-periodic face of the cell, in nm. */
  private static final double MARGIN = 2;

  private final Cell cell;
  private final boolean wraps;

  /** The rotation matrix that makes the user's cell upright, or empty if no rotation is needed. */
  private final Optional<double[][]> rotation;

  private final double[] placed;

  /** The cell to send with the latest position, enlarged as needed along non-periodic vectors. */
  private Cell enlarged;

  /** The factor by which each cell vector is currently enlarged. */
  private final double[] stretch = {1, 1, 1};

  IpiFrame(Optional<Cell> given, boolean upright, boolean wraps, int dimension) {
    double side = CLUSTER_SIDE;
    Cell own =
        given.orElse(
            new Cell(new double[] {side, 0, 0, 0, side, 0, 0, 0, side}, false, false, false));
    Vector3D[] axes = axesOf(own);
    boolean rotates =
        upright && axes[0].distance(Vector3D.PLUS_I) + axes[2].distance(Vector3D.PLUS_K) >= 1e-14;
    rotation =
        rotates
            ? Optional.of(Stream.of(axes).map(Vector3D::toArray).toArray(double[][]::new))
            : Optional.empty();
    cell = upright ? upright(own, axes, wraps) : own;
    enlarged = cell;
    this.wraps = wraps;
    placed = new double[dimension];
  }

  /** Returns the orthonormal axes in which the cell is upright. */
  private static Vector3D[] axesOf(Cell own) {
    Vector3D x = own.vector(0).normalize();
    Vector3D z = own.reciprocal(2).normalize();
    z = z.dotProduct(own.vector(0).crossProduct(own.vector(1))) < 0 ? z.negate() : z;
    return new Vector3D[] {x, z.crossProduct(x), z};
  }

  private static Cell upright(Cell own, Vector3D[] axes, boolean wraps) {
    double[] components = new double[9];
    Arrays.setAll(components, i -> i % 3 > i / 3 ? 0 : own.vector(i / 3).dotProduct(axes[i % 3]));
    // Negate the third vector if needed: the lattice is the same, and the cell becomes
    // right-handed.
    double sign = Math.signum(components[8]);
    IntStream.range(6, 9).forEach(i -> components[i] *= sign);
    if (wraps && own.isFullyPeriodic()) {
      reduceTilts(components);
    }
    return new Cell(components, own.isPeriodic(0), own.isPeriodic(1), own.isPeriodic(2));
  }

  /**
   * Reduces the cell to vectors of the same lattice whose tilts are under half a side, as LAMMPS
   * requires.
   */
  private static void reduceTilts(double[] components) {
    for (int[] pair : new int[][] {{1, 0}, {2, 1}, {2, 0}}) {
      int tilted = 3 * pair[0];
      int axis = pair[1];
      double side = components[4 * axis];
      double cells = Math.rint(components[tilted + axis] / side);
      for (int k = 0; k <= axis; k++) {
        components[tilted + k] -= cells * components[3 * axis + k];
      }
      // A hexagonal cell's tilt is exactly half a side, so keep rounding from exceeding that.
      double most = (0.5 - 1e-13) * side;
      components[tilted + axis] = Math.max(-most, Math.min(most, components[tilted + axis]));
    }
  }

  /** Returns the positions to send. The array is reused by the next call. */
  double[] place(double[] position) {
    System.arraycopy(position, 0, placed, 0, placed.length);
    rotation.ifPresent(matrix -> multiply(matrix, false, placed));
    for (int axis = 0; axis < 3; axis++) {
      if (!cell.isPeriodic(axis)) {
        enclose(axis);
      } else if (wraps) {
        wrap(axis);
      }
    }
    return placed;
  }

  /** The cell to send with the last positions. */
  Cell cell() {
    return enlarged;
  }

  /** Returns the current cell, lengthened by 25% along each non-periodic vector. */
  Cell wider() {
    double[] factors = new double[3];
    Arrays.setAll(factors, axis -> stretch[axis] * (cell.isPeriodic(axis) ? 1 : 1.25));
    return stretched(factors);
  }

  /** Rotates a gradient from the client's frame back to the walker's. */
  void restore(double[] gradient) {
    rotation.ifPresent(matrix -> multiply(matrix, true, gradient));
  }

  private void wrap(int axis) {
    Vector3D vector = cell.vector(axis);
    Vector3D reciprocal = cell.reciprocal(axis);
    for (int k = 0; k < placed.length; k += 3) {
      double cells = Math.rint(along(reciprocal, k));
      placed[k] -= cells * vector.getX();
      placed[k + 1] -= cells * vector.getY();
      placed[k + 2] -= cells * vector.getZ();
    }
  }

  private void enclose(int axis) {
    Vector3D reciprocal = cell.reciprocal(axis);
    double farthest = 0;
    for (int k = 0; k < placed.length; k += 3) {
      farthest = Math.max(farthest, Math.abs(along(reciprocal, k)));
    }
    double needed = Math.ceil(2 * (farthest + MARGIN * reciprocal.getNorm()));
    if (needed != stretch[axis]) {
      stretch[axis] = needed;
      enlarged = stretched(stretch);
    }
  }

  private Cell stretched(double[] factors) {
    double[] components = new double[9];
    Arrays.setAll(components, i -> factors[i / 3] * cell.vector(i / 3).toArray()[i % 3]);
    return Cell.periodic(components);
  }

  private double along(Vector3D direction, int k) {
    return direction.getX() * placed[k]
        + direction.getY() * placed[k + 1]
        + direction.getZ() * placed[k + 2];
  }

  private static void multiply(double[][] matrix, boolean transposed, double[] points) {
    double[] point = new double[3];
    for (int k = 0; k < points.length; k += 3) {
      System.arraycopy(points, k, point, 0, 3);
      for (int i = 0; i < 3; i++) {
        points[k + i] = 0;
        for (int j = 0; j < 3; j++) {
          points[k + i] += (transposed ? matrix[j][i] : matrix[i][j]) * point[j];
        }
      }
    }
  }
}
