package isst.molecule.force.lanes;

import static isst.simd.Lanes.F32;
import static isst.simd.Lanes.FLOATS;
import static isst.simd.Points.Y;
import static isst.simd.Points.Z;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import isst.molecule.Topology.Angle;
import isst.molecule.Topology.Bond;
import isst.molecule.force.ForceField;
import java.util.ArrayList;
import java.util.List;
import jdk.incubator.vector.FloatVector;

/** Harmonic bonds and Urey–Bradley terms. */
public final class HarmonicBonds {
  private final LaneBonds bonds;
  private final Spring[] springs;

  private record Spring(int row, float length, float stiffness) {}

  HarmonicBonds(List<Bond> terms, LaneBonds bonds) {
    this.bonds = bonds;
    springs =
        terms.stream()
            .map(
                b -> new Spring(bonds.row(b.i(), b.j()), (float) b.length(), (float) b.stiffness()))
            .toArray(Spring[]::new);
  }

  /** Lists a force field's harmonic bonds, followed by its Urey–Bradley terms. */
  public static List<Bond> of(ForceField field) {
    List<Bond> springs = new ArrayList<>(field.bonds());
    for (Angle angle : field.topology().angles()) {
      if (angle.spanStiffness() != 0) {
        springs.add(new Bond(angle.i(), angle.k(), angle.span(), angle.spanStiffness(), false));
      }
    }
    return springs;
  }

  List<Runnable> stages() {
    return springs.length == 0 ? List.of() : List.of(this::stretch);
  }

  private void stretch() {
    float[] direction = bonds.direction;
    float[] gradient = bonds.gradient;
    for (Spring spring : springs) {
      int row = spring.row;
      int bond = 3 * row;
      FloatVector length =
          F32.cast(broadcast(FLOATS, 1f)).div(fromArray(FLOATS, bonds.inverseLength, row));
      FloatVector stretch = length.sub(spring.length);
      FloatVector slope = stretch.mul(spring.stiffness);
      slope
          .fma(stretch.mul(0.5f), fromArray(FLOATS, bonds.energy, row))
          .intoArray(bonds.energy, row);
      slope
          .fma(fromArray(FLOATS, direction, bond), fromArray(FLOATS, gradient, bond))
          .intoArray(gradient, bond);
      slope
          .fma(fromArray(FLOATS, direction, bond + Y), fromArray(FLOATS, gradient, bond + Y))
          .intoArray(gradient, bond + Y);
      slope
          .fma(fromArray(FLOATS, direction, bond + Z), fromArray(FLOATS, gradient, bond + Z))
          .intoArray(gradient, bond + Z);
    }
  }
}
