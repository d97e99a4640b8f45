package isst.molecule.probe;

import isst.molecule.Cell;
import java.util.Optional;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * One walker's atoms, within an array that may hold several walkers side by side.
 *
 * <p>One view is reused for every lane, so that measuring allocates nothing.
 */
final class WalkerView {
  private double[] position = {};
  private int width;
  private int lane;
  private final @Nullable Cell cell;

  /** Creates a view that applies the minimum-image convention if there is a cell. */
  WalkerView(Optional<Cell> cell) {
    this.cell = cell.orElse(null);
  }

  /**
   * Points this view at lane {@code walker} of an array that holds {@code walkers} side by side,
   * and returns it.
   */
  WalkerView of(double[] positions, int walkers, int walker) {
    position = positions;
    width = walkers;
    lane = walker;
    return this;
  }

  int lane() {
    return lane;
  }

  double distance(int i, int j) {
    return Math.sqrt(dot(i, j, i, j));
  }

  /**
   * Returns the dihedral in degrees: atan2(|b| a·(b×c), (a×b)·(b×c)), for its successive bond
   * vectors a, b and c.
   */
  double dihedral(int i, int j, int k, int l) {
    double sine = 0;
    double cosine = 0;
    for (int axis = 0; axis < 3; axis++) {
      double normal = normal(j, k, l, axis);
      sine += span(i, j, axis) * normal;
      cosine += normal(i, j, k, axis) * normal;
    }
    return Math.toDegrees(StrictMath.atan2(sine * distance(j, k), cosine));
  }

  /** Returns (j − i) · (l − k). */
  double dot(int i, int j, int k, int l) {
    return span(i, j, 0) * span(k, l, 0)
        + span(i, j, 1) * span(k, l, 1)
        + span(i, j, 2) * span(k, l, 2);
  }

  /** Returns one component of (j − i) × (k − j). */
  double normal(int i, int j, int k, int axis) {
    int next = (axis + 1) % 3;
    int last = (axis + 2) % 3;
    return span(i, j, next) * span(j, k, last) - span(i, j, last) * span(j, k, next);
  }

  double normalSquared(int i, int j, int k) {
    double square = 0;
    for (int axis = 0; axis < 3; axis++) {
      double component = normal(i, j, k, axis);
      square += component * component;
    }
    return square;
  }

  double span(int from, int to, int axis) {
    if (cell == null) {
      return difference(from, to, axis);
    }
    Vector3D direct =
        new Vector3D(difference(from, to, 0), difference(from, to, 1), difference(from, to, 2));
    return cell.shortest(direct).toArray()[axis];
  }

  private double difference(int from, int to, int axis) {
    return position[at(to, axis)] - position[at(from, axis)];
  }

  /**
   * Returns the index of an atom's coordinate in the positions, or in any array with the same
   * layout.
   */
  int at(int atom, int axis) {
    return row(3 * atom + axis);
  }

  /**
   * Returns the index of this walker's value in a given row of an array as wide as the positions.
   */
  int row(int row) {
    return row * width + lane;
  }
}
