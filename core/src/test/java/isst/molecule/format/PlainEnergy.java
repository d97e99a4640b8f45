package isst.molecule.format;

import isst.molecule.Topology;
import isst.molecule.Topology.LennardJones;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** The energy by {@link Topology}'s definitions, CMAP aside, so that readers are tested alone. */
final class PlainEnergy {
  private PlainEnergy() {}

  static double of(Topology topology, double[] position) {
    Vector3D[] r = new Vector3D[position.length / 3];
    Arrays.setAll(r, i -> new Vector3D(Arrays.copyOfRange(position, 3 * i, 3 * i + 3)));
    double sum = 0;
    for (var t : topology.bonds()) {
      sum += spring(t.stiffness(), r[t.i()].distance(r[t.j()]) - t.length());
    }
    for (var t : topology.angles()) {
      double angle = Vector3D.angle(r[t.i()].subtract(r[t.j()]), r[t.k()].subtract(r[t.j()]));
      sum += spring(t.stiffness(), angle - t.angle());
      sum += spring(t.spanStiffness(), r[t.i()].distance(r[t.k()]) - t.span());
    }
    for (var t : topology.periodicDihedrals()) {
      double phi = dihedral(r[t.i()], r[t.j()], r[t.k()], r[t.l()]);
      sum += t.height() * (1 + Math.cos(t.multiplicity() * phi - t.phase()));
    }
    for (var t : topology.ryckaertBellemans()) {
      double cosine = -Math.cos(dihedral(r[t.i()], r[t.j()], r[t.k()], r[t.l()]));
      sum +=
          IntStream.range(0, 6).mapToDouble(n -> t.coefficients()[n] * Math.pow(cosine, n)).sum();
    }
    for (var t : topology.impropers()) {
      double phi = dihedral(r[t.i()], r[t.j()], r[t.k()], r[t.l()]);
      sum += spring(t.stiffness(), Math.IEEEremainder(phi - t.angle(), 2 * Math.PI));
    }
    for (var t : topology.pairs()) {
      sum += pair(t.lennardJones(), t.chargeProduct(), r[t.i()].distance(r[t.j()]));
    }
    Set<Topology.Exclusion> excluded = new HashSet<>(topology.exclusions());
    for (int j = 0; j < r.length; j++) {
      for (int i = 0; i < j; i++) {
        Topology.Atom a = topology.atoms().get(i);
        Topology.Atom b = topology.atoms().get(j);
        if (!excluded.contains(new Topology.Exclusion(i, j))) {
          sum +=
              pair(
                  topology.lennardJones()[a.type()][b.type()],
                  a.charge() * b.charge(),
                  r[i].distance(r[j]));
        }
      }
    }
    return sum;
  }

  private static double spring(double stiffness, double stretch) {
    return stiffness * stretch * stretch / 2;
  }

  private static double pair(LennardJones p, double charges, double r) {
    return p.c12() / Math.pow(r, 12) - p.c6() / Math.pow(r, 6) + Topology.COULOMB * charges / r;
  }

  private static double dihedral(Vector3D i, Vector3D j, Vector3D k, Vector3D l) {
    Vector3D first = j.subtract(i).crossProduct(k.subtract(j));
    Vector3D second = k.subtract(j).crossProduct(l.subtract(k));
    return Math.copySign(Vector3D.angle(first, second), j.subtract(i).dotProduct(second));
  }
}
