package isst.molecule;

import isst.input.InputException;
import isst.input.Text;
import isst.molecule.Topology.Atom;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Hydrogen mass repartitioning. Heavier hydrogens slow the fastest motions and so allow a longer
 * time step, and no canonical average depends on the masses.
 */
public final class HydrogenMass {
  /**
   * The minimum mass left on a heavy atom, in amu. Below hydrogen's original mass, that atom would
   * limit the time step instead.
   */
  private static final double MIN_DONOR_MASS = 1;

  private HydrogenMass() {}

  /**
   * Returns a topology in which each hydrogen on a heavy atom has this mass in amu, taken from that
   * atom. So it makes no difference whether the file was repartitioned already.
   */
  public static Topology repartition(Topology topology, double mass) {
    List<Atom> atoms = topology.atoms();
    Bonding bonding = new Bonding(topology);
    double[] masses = atoms.stream().mapToDouble(Atom::mass).toArray();
    boolean[] gave = new boolean[masses.length];
    for (int i = 0; i < masses.length; i++) {
      Optional<Integer> donor = bonding.of(i).filter(j -> !atoms.get(j).isHydrogen()).findFirst();
      if (atoms.get(i).isHydrogen() && donor.isPresent()) {
        masses[donor.get()] -= mass - masses[i];
        masses[i] = mass;
        gave[donor.get()] = true;
      }
    }
    int[] donors = IntStream.range(0, masses.length).filter(i -> gave[i]).toArray();
    if (donors.length == 0) {
      throw new InputException("the topology has no hydrogen that is bonded to a heavy atom.");
    }
    for (int donor : donors) {
      if (masses[donor] < MIN_DONOR_MASS) {
        throw new InputException(
            "this would leave %s with %s amu. Choose a smaller mass, such as 3."
                .formatted(AtomNames.describe(atoms, donor), Text.round(masses[donor], 3)));
      }
    }
    return topology.withAtoms(
        IntStream.range(0, masses.length).mapToObj(i -> atoms.get(i).withMass(masses[i])).toList());
  }
}
