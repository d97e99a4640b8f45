package isst.molecule.force;

import isst.molecule.Topology;
import isst.molecule.Topology.Atom;
import isst.molecule.Topology.Bond;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The sets of intrinsic radii for implicit solvent, under Amber's names. */
public enum Radii {
  /** Bondi's radii, with a larger hydrogen on nitrogen. OBC2 was fitted with these. */
  MBONDI2,

  /**
   * The mbondi2 radii, reduced on carboxylate oxygens and arginine's guanidinium hydrogens. GBn2
   * was fitted with these.
   */
  MBONDI3,

  /** The radii in the topology file, or mbondi2's if it has none. */
  FILE;

  private static final int CARBON = 6;
  private static final int NITROGEN = 7;
  private static final int OXYGEN = 8;

  /** Returns the mbondi2 radius in nm, given the atomic numbers of an atom and of its partner. */
  public static double mbondi2(int element, int partner) {
    return switch (element) {
      case 1 -> partner == NITROGEN ? 0.13 : 0.12;
      case CARBON, 17 -> 0.17;
      case NITROGEN -> 0.155;
      case 14 -> 0.21;
      case 15 -> 0.185;
      case 16 -> 0.18;
      default -> 0.15;
    };
  }

  /** Returns each atom's radius, in nm. */
  public double[] of(Topology topology) {
    List<Atom> atoms = topology.atoms();
    List<List<Integer>> bonded = bonded(topology);
    return IntStream.range(0, atoms.size()).mapToDouble(i -> radius(i, atoms, bonded)).toArray();
  }

  private double radius(int i, List<Atom> atoms, List<List<Integer>> bonded) {
    Atom atom = atoms.get(i);
    if (this == FILE) {
      return atom.bornRadius();
    } else if (this == MBONDI3 && isOfCarboxylate(i, atoms, bonded)) {
      return 0.14;
    } else if (this == MBONDI3 && isOfGuanidinium(atom)) {
      return 0.117;
    }
    int partner = bonded.get(i).isEmpty() ? i : bonded.get(i).get(0);
    return mbondi2(atom.element(), atoms.get(partner).element());
  }

  /** Whether an atom is one of two oxygens that are bonded to one carbon and to nothing else. */
  private static boolean isOfCarboxylate(int i, List<Atom> atoms, List<List<Integer>> bonded) {
    if (!isEndOxygen(i, atoms, bonded)) {
      return false;
    }
    int centre = bonded.get(i).get(0);
    return atoms.get(centre).element() == CARBON
        && bonded.get(centre).size() == 3
        && bonded.get(centre).stream().filter(j -> isEndOxygen(j, atoms, bonded)).count() == 2;
  }

  private static boolean isEndOxygen(int i, List<Atom> atoms, List<List<Integer>> bonded) {
    return atoms.get(i).element() == OXYGEN && bonded.get(i).size() == 1;
  }

  private static boolean isOfGuanidinium(Atom atom) {
    return atom.residueName().matches("[NC]?ARG") && atom.name().matches("\\d?H[EH]\\d*");
  }

  /**
   * Returns each atom's bonded neighbours. A constraint counts only if one of its atoms has no
   * other bond.
   */
  private static List<List<Integer>> bonded(Topology topology) {
    List<List<Integer>> bonded =
        Stream.<List<Integer>>generate(ArrayList::new).limit(topology.atoms().size()).toList();
    topology.bonds().stream().filter(Bond::chemical).forEach(b -> join(bonded, b.i(), b.j()));
    for (Topology.Constraint fixed : topology.constraints()) {
      if (bonded.get(fixed.i()).isEmpty() || bonded.get(fixed.j()).isEmpty()) {
        join(bonded, fixed.i(), fixed.j());
      }
    }
    return bonded;
  }

  private static void join(List<List<Integer>> bonded, int i, int j) {
    if (!bonded.get(i).contains(j)) {
      bonded.get(i).add(j);
      bonded.get(j).add(i);
    }
  }
}
