package isst.molecule.force;

import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** Internal coordinates at one position, and the gradient that their slopes dV/dq add up to. */
final class Geometry {
  /** Atoms are in line if the sine of their angle is below this. */
  private static final double IN_LINE = 1e-12;

  private final double[] position;
  private final double[] gradient;

  Geometry(double[] position, double[] gradient) {
    this.position = position;
    this.gradient = gradient;
  }

  double[] gradient() {
    return gradient;
  }

  double distance(int i, int j) {
    double x = position[3 * j] - position[3 * i];
    double y = position[3 * j + 1] - position[3 * i + 1];
    double z = position[3 * j + 2] - position[3 * i + 2];
    return Math.sqrt(x * x + y * y + z * z);
  }

  /** Adds a slope along the distance r between two atoms. */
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

  /** Adds a slope along an angle. A straight angle has no direction to bend in, and gets none. */
  void addAngleSlope(int i, int j, int k, double slope) {
    Vector3D u = vector(j, i);
    Vector3D v = vector(j, k);
    if (inLine(u, v)) {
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

  /** Adds a slope along a dihedral, unless three atoms in line leave it undefined. */
  void addDihedralSlope(int i, int j, int k, int l, double slope) {
    Vector3D first = vector(i, j);
    Vector3D axis = vector(j, k);
    Vector3D last = vector(k, l);
    if (inLine(first, axis) || inLine(axis, last)) {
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

  private static boolean inLine(Vector3D u, Vector3D v) {
    return u.crossProduct(v).getNorm() < IN_LINE * u.getNorm() * v.getNorm();
  }

  private Vector3D vector(int from, int to) {
    return new Vector3D(
        position[3 * to] - position[3 * from],
        position[3 * to + 1] - position[3 * from + 1],
        position[3 * to + 2] - position[3 * from + 2]);
  }

  private void addVectorSlope(int from, int to, Vector3D slope) {
    double[] components = slope.toArray();
    for (int axis = 0; axis < 3; axis++) {
      gradient[3 * from + axis] -= components[axis];
      gradient[3 * to + axis] += components[axis];
    }
  }
}
