package isst.molecule.setup;

import isst.molecule.Topology;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * A dihedral term of any kind.
 *
 * @param energy the energy in kJ/mol, as a function of the angle in radians
 */
record Torsion(List<Integer> atoms, DoubleUnaryOperator energy) {
  /** Returns the terms of a topology whose energy depends on their angle. */
  static List<Torsion> allOf(Topology topology) {
    List<Torsion> all = new ArrayList<>();
    for (Topology.PeriodicDihedral d : topology.periodicDihedrals()) {
      if (d.height() != 0 && d.multiplicity() != 0) {
        all.add(
            new Torsion(
                List.of(d.i(), d.j(), d.k(), d.l()),
                phi -> d.height() * StrictMath.cos(d.multiplicity() * phi - d.phase())));
      }
    }
    for (Topology.RyckaertBellemans d : topology.ryckaertBellemans()) {
      double[] c = d.coefficients();
      if (Arrays.stream(c).skip(1).anyMatch(each -> each != 0)) {
        all.add(new Torsion(List.of(d.i(), d.j(), d.k(), d.l()), phi -> series(c, phi)));
      }
    }
    for (Topology.HarmonicImproper d : topology.impropers()) {
      if (d.stiffness() != 0) {
        all.add(new Torsion(List.of(d.i(), d.j(), d.k(), d.l()), phi -> spring(d, phi)));
      }
    }
    return all;
  }

  private static double series(double[] c, double phi) {
    return IntStream.range(0, c.length)
        .mapToDouble(n -> c[n] * StrictMath.pow(-StrictMath.cos(phi), n))
        .reduce(0, Double::sum);
  }

  private static double spring(Topology.HarmonicImproper d, double phi) {
    double turn = Math.IEEEremainder(phi - d.angle(), 2 * Math.PI);
    return d.stiffness() * turn * turn / 2;
  }
}
