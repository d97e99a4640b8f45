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
public final class Springs {
  private final Links links;
  private final Spring[] springs;

  private record Spring(int row, float length, float stiffness) {}

  Springs(List<Bond> bonds, Links links) {
    this.links = links;
    springs =
        bonds.stream()
            .map(
                b -> new Spring(links.row(b.i(), b.j()), (float) b.length(), (float) b.stiffness()))
            .toArray(Spring[]::new);
  }

  /** Lists a force field's springs of both kinds. */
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
    float[] direction = links.direction;
    float[] gradient = links.gradient;
    for (Spring spring : springs) {
      int row = spring.row;
      int link = 3 * row;
      FloatVector length =
          F32.cast(broadcast(FLOATS, 1f)).div(fromArray(FLOATS, links.inverseLength, row));
      FloatVector stretch = length.sub(spring.length);
      FloatVector slope = stretch.mul(spring.stiffness);
      slope
          .fma(stretch.mul(0.5f), fromArray(FLOATS, links.energy, row))
          .intoArray(links.energy, row);
      slope
          .fma(fromArray(FLOATS, direction, link), fromArray(FLOATS, gradient, link))
          .intoArray(gradient, link);
      slope
          .fma(fromArray(FLOATS, direction, link + Y), fromArray(FLOATS, gradient, link + Y))
          .intoArray(gradient, link + Y);
      slope
          .fma(fromArray(FLOATS, direction, link + Z), fromArray(FLOATS, gradient, link + Z))
          .intoArray(gradient, link + Z);
    }
  }
}
