package isst.molecule;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** Tells bonds from distances, where a structure has residues but no topology. */
public final class GuessedBonds {
  /** The longest bond to hydrogen, between other light atoms, and to a heavier one, in nm. */
  private static final double TO_HYDROGEN = 0.14;

  private static final double LIGHT = 0.175;
  private static final double HEAVY = 0.21;

  private static final int NEON = 10;

  /** Only atoms this close in the file are tried, since bonds are in or between next residues. */
  private static final int REACH = 100;

  private GuessedBonds() {}

  /** Returns the bonds. An atom that is a residue by itself has none. */
  public static List<Topology.Bond> of(
      List<Topology.Atom> atoms, double[] position, Optional<Cell> cell) {
    Map<Integer, Long> sizes =
        atoms.stream()
            .collect(Collectors.groupingBy(Topology.Atom::residue, Collectors.counting()));
    IntPredicate mayBond = i -> sizes.getOrDefault(atoms.get(i).residue(), 0L) > 1;
    List<Topology.Bond> bonds = new ArrayList<>();
    for (int i = 0; i < atoms.size(); i++) {
      for (int j = i + 1; mayBond.test(i) && j < Math.min(atoms.size(), i + REACH); j++) {
        if (mayBond.test(j) && atoms.get(j).residue() <= atoms.get(i).residue() + 1) {
          Vector3D span = Cell.point(position, j).subtract(Cell.point(position, i));
          double length = cell.map(box -> box.shortest(span)).orElse(span).getNorm();
          if (length < longest(atoms.get(i), atoms.get(j))) {
            bonds.add(new Topology.Bond(i, j, length, 0, true));
          }
        }
      }
    }
    return bonds;
  }

  private static double longest(Topology.Atom one, Topology.Atom other) {
    if (one.isHydrogen() || other.isHydrogen()) {
      return one.element() != other.element() && one.residue() == other.residue() ? TO_HYDROGEN : 0;
    }
    return Math.max(one.element(), other.element()) > NEON ? HEAVY : LIGHT;
  }
}
