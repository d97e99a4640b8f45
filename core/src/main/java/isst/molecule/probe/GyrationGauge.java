package isst.molecule.probe;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.DOUBLES;
import static isst.simd.Lanes.F64;
import static isst.simd.Lanes.HALF;
import static jdk.incubator.vector.DoubleVector.fromArray;

import isst.simd.Lanes;
import jdk.incubator.vector.DoubleVector;

/** The radius of gyration, in nm. */
final class GyrationGauge extends Gauge {
  private final double[] shares;

  /** For each axis: the centre of mass, and the mean square about it. */
  private final double[] centres = Lanes.rows(3);

  private final double[] squares = Lanes.rows(3);

  GyrationGauge(Probe.Gyration probe) {
    shares = probe.shares();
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
    DoubleVector centre = DoubleVector.zero(DOUBLES);
    for (int atom = 0; atom < shares.length; atom++) {
      centre =
          F64.cast(centre).add(F64.cast(fromArray(DOUBLES, q, at(atom, column))).mul(shares[atom]));
    }
    F64.cast(centre).intoArray(centres, column);
    DoubleVector sum = DoubleVector.zero(DOUBLES);
    for (int atom = 0; atom < shares.length; atom++) {
      DoubleVector offset = F64.cast(fromArray(DOUBLES, q, at(atom, column))).sub(centre);
      sum = F64.cast(sum).add(offset.mul(offset).mul(shares[atom]));
    }
    F64.cast(sum).intoArray(squares, column);
  }

  private static int at(int atom, int column) {
    return 3 * atom * COUNT + column;
  }

  private void sumOne(double[] q, int stride, int column) {
    double centre = 0;
    for (int atom = 0; atom < shares.length; atom++) {
      centre += q[atom * stride + column] * shares[atom];
    }
    double sum = 0;
    for (int atom = 0; atom < shares.length; atom++) {
      double offset = q[atom * stride + column] - centre;
      sum += offset * offset * shares[atom];
    }
    centres[column] = centre;
    squares[column] = sum;
  }

  @Override
  double value(Shape walker) {
    return Math.sqrt(squares[walker.row(0)] + squares[walker.row(1)] + squares[walker.row(2)]);
  }

  @Override
  void addGradient(Shape walker, double factor, double[] gradient) {
    double radius = values[walker.lane()];
    double scale = factor / radius;
    for (int axis = 0; axis < 3 && radius > 0; axis++) {
      double centre = centres[walker.row(axis)];
      for (int atom = 0; atom < shares.length; atom++) {
        gradient[walker.at(atom, axis)] +=
            scale * shares[atom] * (walker.coordinate(atom, axis) - centre);
      }
    }
  }
}
