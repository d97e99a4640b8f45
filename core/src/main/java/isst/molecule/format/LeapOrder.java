package isst.molecule.format;

import isst.molecule.format.BondedTypes.Match;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Puts the atoms of impropers in the order of Amber's LEaP, as grompp does from GROMACS 2026 on for
 * a force field that defines {@link #MACRO}. The order determines the dihedral angle, and so
 * changes the energy.
 *
 * <p>An improper's order depends on those before it, even in molecules that the system does not
 * use. So one instance must see all of a topology's impropers, in file order.
 */
final class LeapOrder {
  static final String MACRO = "_FF_AMBER_LEAP_ATOM_REORDERING";

  private static final int CENTRE = 2;

  /** An atom's number, and the type that it matched. A wildcard is empty, and sorts first. */
  private record TypedAtom(String type, int number) {}

  private record Seen(int function, List<?> typesOrNumbers) {}

  private final Set<Seen> seen = new HashSet<>();

  static boolean isImproper(int function) {
    return function == 2 || function == 4;
  }

  /** Returns an improper's atom numbers in LEaP's order, given the dihedral type that it takes. */
  List<Integer> of(int function, List<Integer> numbers, Match match) {
    List<TypedAtom> atoms = new ArrayList<>();
    for (int k = 0; k < numbers.size(); k++) {
      String type = match.types().get(k);
      atoms.add(new TypedAtom(type.equals(BondedTypes.WILDCARD) ? "" : type, numbers.get(k)));
    }
    double[] values = match.terms().get(0).values();
    if (values.length > 1 && values[1] != 0 && runsBackwards(atoms)) {
      Collections.reverse(atoms);
    }
    Seen byTypes = new Seen(function, atoms.stream().map(TypedAtom::type).toList());
    Seen byNumbers = new Seen(function, atoms.stream().map(TypedAtom::number).toList());
    if (seen.contains(byTypes) || seen.contains(byNumbers)) {
      TypedAtom centre = atoms.remove(CENTRE);
      atoms.sort(Comparator.comparing(TypedAtom::type).thenComparingInt(TypedAtom::number));
      atoms.add(CENTRE, centre);
    } else {
      // LEaP leaves the first improper of each kind as it finds it.
      seen.addAll(List.of(byTypes, byNumbers));
    }
    return atoms.stream().map(TypedAtom::number).toList();
  }

  private static boolean runsBackwards(List<TypedAtom> atoms) {
    int outer = atoms.get(0).type().compareTo(atoms.get(3).type());
    return (outer != 0 ? outer : atoms.get(1).type().compareTo(atoms.get(2).type())) > 0;
  }
}
