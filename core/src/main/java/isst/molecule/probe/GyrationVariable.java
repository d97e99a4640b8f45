package isst.molecule.probe;

import static isst.simd.Lanes.DOUBLES;
import static isst.simd.Lanes.F64;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/** The radius of gyration, in nm. */
final class GyrationVariable extends ManyAtomVariable {
  private final double[] weights;

  GyrationVariable(ProbeSpec.Gyration probe) {
    weights = probe.weights();
  }

  @Override
  void sumLanes(double[] q, int column) {
    DoubleVector centre = DoubleVector.zero(DOUBLES);
    for (int atom = 0; atom < weights.length; atom++) {
      centre =
          F64.cast(centre)
              .add(F64.cast(fromArray(DOUBLES, q, at(atom, column))).mul(weights[atom]));
    }
    F64.cast(centre).intoArray(centres, column);
    DoubleVector sum = DoubleVector.zero(DOUBLES);
    for (int atom = 0; atom < weights.length; atom++) {
      DoubleVector offset = F64.cast(fromArray(DOUBLES, q, at(atom, column))).sub(centre);
      sum = F64.cast(sum).add(offset.mul(offset).mul(weights[atom]));
    }
    F64.cast(sum).intoArray(squares, column);
  }

  @Override
  void sumOne(double[] q) {
    for (int axis = 0; axis < 3; axis++) {
      double centre = 0;
      for (int atom = 0; atom < weights.length; atom++) {
        centre += q[3 * atom + axis] * weights[atom];
      }
      double sum = 0;
      for (int atom = 0; atom < weights.length; atom++) {
        double offset = q[3 * atom + axis] - centre;
        sum += offset * offset * weights[atom];
      }
      centres[axis] = centre;
      squares[axis] = sum;
    }
  }

  @Override
  double value(WalkerView walker) {
    return Math.sqrt(squares[walker.row(0)] + squares[walker.row(1)] + squares[walker.row(2)]);
  }

  @Override
  double prepareGradient(WalkerView walker, double factor) {
    double radius = values[walker.lane()];
    return radius > 0 ? factor / radius : 0;
  }

  @Override
  void gradientLanes(double[] q, int column, double[] gradient) {
    DoubleVector scale = F64.cast(fromArray(DOUBLES, scales, column));
    DoubleVector centre = fromArray(DOUBLES, centres, column);
    for (int atom = 0; atom < weights.length; atom++) {
      int i = at(atom, column);
      DoubleVector offset = F64.cast(fromArray(DOUBLES, q, i)).sub(centre);
      scale
          .mul(weights[atom])
          .mul(offset)
          .add(fromArray(DOUBLES, gradient, i))
          .intoArray(gradient, i);
    }
  }

  @Override
  void gradientOne(double[] q, double[] gradient) {
    for (int atom = 0; atom < weights.length; atom++) {
      double scale = scales[0] * weights[atom];
      for (int axis = 0; axis < 3; axis++) {
        gradient[3 * atom + axis] += scale * (q[3 * atom + axis] - centres[axis]);
      }
    }
  }
}
