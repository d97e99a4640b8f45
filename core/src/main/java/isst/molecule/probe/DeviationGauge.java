package isst.molecule.probe;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.DOUBLES;
import static isst.simd.Lanes.F64;
import static isst.simd.Lanes.HALF;
import static jdk.incubator.vector.DoubleVector.fromArray;

import isst.simd.Lanes;
import jdk.incubator.vector.DoubleVector;

/** An RMSD after optimal superposition, in nm. */
final class DeviationGauge extends Gauge {
  /** In nm. Below this an RMSD is mostly rounding, and has no direction. */
  private static final double CUSP = 1e-6;

  private final int[] atoms;
  private final double[] reference;
  private final double referenceSquares;

  /** For each axis: the centroid, and the sum of squares about it. */
  private final double[] centres = Lanes.rows(3);

  private final double[] squares = Lanes.rows(3);

  /** For each of the reference's axes, the sums of its products with the position's x, y and z. */
  private final double[] products = Lanes.rows(9);

  private final double[] overlaps = Lanes.rows(1);
  private final double[] covariance = new double[9];
  private final double[] rotation = new double[9];

  DeviationGauge(Probe.Deviation probe) {
    atoms = probe.atoms();
    reference = probe.centred();
    referenceSquares = probe.squares();
  }

  @Override
  void sum(double[] position, int width) {
    if (width == COUNT) {
      for (int column = 0; column < 3 * COUNT; column += HALF) {
        sumLanes(position, column);
      }
    } else {
      for (int column = 0; column < 3 * width; column++) {
        sumOne(position, 3 * width, column);
      }
    }
  }

  /** A column is a place within an atom's three rows. This takes one axis of half the lanes. */
  private void sumLanes(double[] q, int column) {
    DoubleVector total = DoubleVector.zero(DOUBLES);
    for (int atom : atoms) {
      total = F64.cast(total).add(fromArray(DOUBLES, q, at(atom, column)));
    }
    // Centring first keeps the digits of a molecule that has drifted far.
    DoubleVector centre = F64.cast(total).div(atoms.length);
    centre.intoArray(centres, column);
    DoubleVector withItself = DoubleVector.zero(DOUBLES);
    DoubleVector withX = withItself;
    DoubleVector withY = withItself;
    DoubleVector withZ = withItself;
    for (int n = 0; n < atoms.length; n++) {
      DoubleVector offset = F64.cast(fromArray(DOUBLES, q, at(atoms[n], column))).sub(centre);
      withItself = F64.cast(withItself).add(offset.mul(offset));
      withX = F64.cast(withX).add(offset.mul(reference[3 * n]));
      withY = F64.cast(withY).add(offset.mul(reference[3 * n + 1]));
      withZ = F64.cast(withZ).add(offset.mul(reference[3 * n + 2]));
    }
    F64.cast(withItself).intoArray(squares, column);
    F64.cast(withX).intoArray(products, column);
    F64.cast(withY).intoArray(products, 3 * COUNT + column);
    F64.cast(withZ).intoArray(products, 6 * COUNT + column);
  }

  private static int at(int atom, int column) {
    return 3 * atom * COUNT + column;
  }

  private void sumOne(double[] q, int stride, int column) {
    double total = 0;
    for (int atom : atoms) {
      total += q[atom * stride + column];
    }
    double centre = total / atoms.length;
    double withItself = 0;
    double withX = 0;
    double withY = 0;
    double withZ = 0;
    for (int n = 0; n < atoms.length; n++) {
      double offset = q[atoms[n] * stride + column] - centre;
      withItself += offset * offset;
      withX += offset * reference[3 * n];
      withY += offset * reference[3 * n + 1];
      withZ += offset * reference[3 * n + 2];
    }
    centres[column] = centre;
    squares[column] = withItself;
    products[column] = withX;
    products[stride + column] = withY;
    products[2 * stride + column] = withZ;
  }

  @Override
  double value(Shape walker) {
    double both =
        squares[walker.row(0)] + squares[walker.row(1)] + squares[walker.row(2)] + referenceSquares;
    overlaps[walker.lane()] = Superposition.overlap(covarianceOf(walker), both);
    return Math.sqrt(Math.max(0, both - 2 * overlaps[walker.lane()]) / atoms.length);
  }

  private double[] covarianceOf(Shape walker) {
    for (int k = 0; k < covariance.length; k++) {
      covariance[k] = products[walker.row(k)];
    }
    return covariance;
  }

  /** The rotation is optimal, so its change adds nothing: each atom is pulled to its image. */
  @Override
  void addGradient(Shape walker, double factor, double[] gradient) {
    double rmsd = values[walker.lane()];
    if (!(rmsd > CUSP)) {
      return;
    }
    Superposition.rotation(covarianceOf(walker), overlaps[walker.lane()], rotation);
    double scale = factor / (atoms.length * rmsd);
    for (int axis = 0; axis < 3; axis++) {
      double centre = centres[walker.row(axis)];
      double fromX = rotation[axis];
      double fromY = rotation[3 + axis];
      double fromZ = rotation[6 + axis];
      for (int n = 0; n < atoms.length; n++) {
        double image =
            fromX * reference[3 * n] + fromY * reference[3 * n + 1] + fromZ * reference[3 * n + 2];
        gradient[walker.at(atoms[n], axis)] +=
            scale * (walker.coordinate(atoms[n], axis) - centre - image);
      }
    }
  }
}
