package isst.molecule.constraint;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.F32;
import static isst.simd.Lanes.FLOATS;
import static isst.simd.Points.POINT;
import static isst.simd.Points.Y;
import static isst.simd.Points.Z;
import static jdk.incubator.vector.FloatVector.fromArray;

import isst.molecule.Topology.Constraint;
import isst.simd.SparseSystem;
import java.util.ArrayList;
import java.util.List;
import jdk.incubator.vector.FloatVector;

/**
 * The constraint coupling matrix G M⁻¹ Gᵀ. M holds the masses, and each row of G is the gradient of
 * half a constraint's squared length.
 */
final class ConstraintMatrix {
  /** The constraints, in the order of the matrix's rows. */
  final List<Constraint> order;

  final SparseSystem system;

  private final Entry[] entries;

  /**
   * A matrix entry: {@code weight} times the dot product of the bond vectors at two array offsets.
   */
  private record Entry(int first, int second, float weight) {}

  ConstraintMatrix(ConstraintSet set, Elimination elimination) {
    order = elimination.order();
    system = new SparseSystem(elimination.below());
    List<Entry> list = new ArrayList<>();
    for (int column = 0; column < order.size(); column++) {
      list.add(entry(set, column, column));
    }
    for (int column = 0; column < order.size(); column++) {
      for (int row : elimination.below()[column]) {
        list.add(entry(set, row, column));
      }
    }
    entries = list.toArray(Entry[]::new);
  }

  private Entry entry(ConstraintSet set, int row, int column) {
    float weight = (float) weight(set, order.get(row), order.get(column));
    return new Entry(row * POINT, column * POINT, weight);
  }

  /**
   * Returns the inverse-mass factor of a matrix entry, which multiplies the dot product of the two
   * constraints' vectors.
   */
  static double weight(ConstraintSet set, Constraint first, Constraint second) {
    return end(second, first.j()) * set.inverseMass(first.j())
        - end(second, first.i()) * set.inverseMass(first.i());
  }

  /**
   * Returns the derivative of a constraint's vector with respect to an atom's position: 1, −1 or 0.
   */
  private static int end(Constraint constraint, int atom) {
    return (atom == constraint.j() ? 1 : 0) - (atom == constraint.i() ? 1 : 0);
  }

  /** Fills the matrix from the vector of each constraint, from its atom i to its atom j. */
  void assemble(float[] bonds) {
    for (int k = 0; k < entries.length; k++) {
      int a = entries[k].first;
      int b = entries[k].second;
      FloatVector ax = F32.cast(fromArray(FLOATS, bonds, a));
      FloatVector ay = F32.cast(fromArray(FLOATS, bonds, a + Y));
      FloatVector az = F32.cast(fromArray(FLOATS, bonds, a + Z));
      FloatVector bx = fromArray(FLOATS, bonds, b);
      FloatVector by = fromArray(FLOATS, bonds, b + Y);
      FloatVector bz = fromArray(FLOATS, bonds, b + Z);
      ax.fma(bx, ay.fma(by, az.mul(bz)))
          .mul(entries[k].weight)
          .intoArray(system.entries, k * COUNT);
    }
  }
}
