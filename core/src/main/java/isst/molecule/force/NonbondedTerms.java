package isst.molecule.force;

import isst.molecule.Topology;
import isst.molecule.Topology.Atom;
import isst.molecule.Topology.LennardJones;
import isst.molecule.Topology.Pair;
import java.util.List;

/**
 * Lennard-Jones and Coulomb energies, shifted to zero at the cut-off, and the listed 1–4 pairs,
 * which have no cut-off.
 */
public final class NonbondedTerms {
  private NonbondedTerms() {}

  /** Returns the unshifted energy of two atoms at distance r. The distance may be infinite. */
  public static double potential(LennardJones lennardJones, double chargeProduct, double r) {
    double inverse = 1 / r;
    double sixth = sixthPower(inverse);
    return (lennardJones.c12() * sixth - lennardJones.c6()) * sixth
        + Topology.COULOMB * chargeProduct * inverse;
  }

  static double energy(ForceField field, Geometry geometry) {
    Topology topology = field.topology();
    List<Atom> atoms = topology.atoms();
    double energy = 0;
    for (int i = 0; i < atoms.size(); i++) {
      LennardJones[] byType = topology.lennardJones()[atoms.get(i).type()];
      for (int j = i + 1; j < atoms.size(); j++) {
        double r = geometry.distance(i, j);
        if (r > field.cutoff() || field.excludes(i, j)) {
          continue;
        }
        LennardJones lennardJones = byType[atoms.get(j).type()];
        double charges = atoms.get(i).charge() * atoms.get(j).charge();
        energy +=
            potential(lennardJones, charges, r) - potential(lennardJones, charges, field.cutoff());
        geometry.addDistanceSlope(i, j, r, slope(lennardJones, charges, r));
      }
    }
    for (Pair pair : topology.pairs()) {
      energy += listed(pair, geometry);
    }
    return energy;
  }

  /**
   * Returns a listed 1–4 pair's energy at a position, and adds its gradient to {@code gradient}.
   */
  public static double listed(Pair pair, double[] position, double[] gradient) {
    return listed(pair, new Geometry(position, gradient));
  }

  private static double listed(Pair pair, Geometry geometry) {
    double r = geometry.distance(pair.i(), pair.j());
    geometry.addDistanceSlope(
        pair.i(), pair.j(), r, slope(pair.lennardJones(), pair.chargeProduct(), r));
    return potential(pair.lennardJones(), pair.chargeProduct(), r);
  }

  private static double slope(LennardJones lennardJones, double chargeProduct, double r) {
    double inverse = 1 / r;
    double sixth = sixthPower(inverse);
    double dispersion = (6 * lennardJones.c6() - 12 * lennardJones.c12() * sixth) * sixth;
    return (dispersion - Topology.COULOMB * chargeProduct * inverse) * inverse;
  }

  private static double sixthPower(double x) {
    double cube = x * x * x;
    return cube * cube;
  }
}
