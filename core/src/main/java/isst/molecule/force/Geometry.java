package isst.molecule.force;

import isst.molecule.Cell;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/**
 * Computes internal coordinates q at one position, and accumulates the Cartesian gradient from
 * their derivatives dV/dq.
 */
record Geometry(double[] position, double[] gradient) {
  /** Three atoms count as collinear if the sine of their angle is below this. */
  private static final double COLLINEAR = 1e-12;

  double distance(int i, int j) {
    double x = position[3 * j] - position[3 * i];
    double y = position[3 * j + 1] - position[3 * i + 1];
    double z = position[3 * j + 2] - position[3 * i + 2];
    return Math.sqrt(x * x + y * y + z * z);
  }

  /**
   * Adds the gradient of a term with the given dV/dr, where r is the distance between atoms i and
   * j.
   */
  void addDistanceSlope(int i, int j, double r, double slope) {
    double scale = slope / r;
    for (int axis = 0; axis < 3; axis++) {
      double component = scale * (position[3 * j + axis] - position[3 * i + axis]);
      gradient[3 * i + axis] -= component;
      gradient[3 * j + axis] += component;
    }
  }

  /** The angle at atom j. */
  double angle(int i, int j, int k) {
    Vector3D u = vector(j, i);
    Vector3D v = vector(j, k);
    return StrictMath.atan2(u.crossProduct(v).getNorm(), u.dotProduct(v));
  }

  /**
   * Adds the gradient of a term with the given dV/dθ. A straight angle adds nothing, since its
   * bending direction is undefined.
   */
  void addAngleSlope(int i, int j, int k, double slope) {
    Vector3D u = vector(j, i);
    Vector3D v = vector(j, k);
    if (collinear(u, v)) {
      return;
    }
    Vector3D normal = u.crossProduct(v);
    double scale = slope / normal.getNorm();
    addVectorSlope(j, i, u.crossProduct(normal).scalarMultiply(scale / u.getNormSq()));
    addVectorSlope(j, k, normal.crossProduct(v).scalarMultiply(scale / v.getNormSq()));
  }

  /** The dihedral in [−π, π], by IUPAC's convention. */
  double dihedral(int i, int j, int k, int l) {
    Vector3D first = vector(i, j);
    Vector3D axis = vector(j, k);
    Vector3D n = axis.crossProduct(vector(k, l));
    return StrictMath.atan2(
        axis.getNorm() * first.dotProduct(n), first.crossProduct(axis).dotProduct(n));
  }

  /**
   * Adds the gradient of a term with the given dV/dφ, unless three collinear atoms leave the
   * dihedral undefined.
   */
  void addDihedralSlope(int i, int j, int k, int l, double slope) {
    Vector3D first = vector(i, j);
    Vector3D axis = vector(j, k);
    Vector3D last = vector(k, l);
    if (collinear(first, axis) || collinear(axis, last)) {
      return;
    }
    Vector3D m = first.crossProduct(axis);
    Vector3D n = axis.crossProduct(last);
    Vector3D onFirst = m.scalarMultiply(slope * axis.getNorm() / m.getNormSq());
    Vector3D onLast = n.scalarMultiply(slope * axis.getNorm() / n.getNormSq());
    double firstShare = first.dotProduct(axis) / axis.getNormSq();
    double lastShare = last.dotProduct(axis) / axis.getNormSq();
    addVectorSlope(i, j, onFirst);
    addVectorSlope(j, k, new Vector3D(-firstShare, onFirst, -lastShare, onLast));
    addVectorSlope(k, l, onLast);
  }

  private static boolean collinear(Vector3D u, Vector3D v) {
    return u.crossProduct(v).getNorm() < COLLINEAR * u.getNorm() * v.getNorm();
  }

  private Vector3D vector(int from, int to) {
    return Cell.point(position, to).subtract(Cell.point(position, from));
  }

  private void addVectorSlope(int from, int to, Vector3D slope) {
    double[] components = slope.toArray();
    for (int axis = 0; axis < 3; axis++) {
      gradient[3 * from + axis] -= components[axis];
      gradient[3 * to + axis] += components[axis];
    }
  }
}
