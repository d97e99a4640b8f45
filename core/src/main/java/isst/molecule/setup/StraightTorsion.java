package isst.molecule.setup;

import isst.molecule.Topology;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A dihedral term in which three atoms can become collinear, as in a nitrile. The dihedral is then
 * undefined, and its force diverges.
 *
 * @param dihedral its atoms as the files number them, such as 2-1-5-6
 * @param angle the three atoms that can become collinear, numbered in the same way
 */
public record StraightTorsion(String dihedral, String angle) {
  /**
   * An angle is expected to reach 180° if that costs less than this, in kJ/mol. It is 6 kT at 500
   * K.
   */
  private static final double THERMAL_ENERGY = 25;

  /** Returns the topology's first dihedral term whose atoms can become collinear. */
  static Optional<StraightTorsion> in(Topology topology) {
    Set<List<Integer>> straight = new HashSet<>();
    for (Topology.Angle a : topology.angles()) {
      double bend = Math.PI - a.angle();
      // Skip angles with a zero force constant, since other terms may hold them.
      if (a.stiffness() > 0 && a.stiffness() * bend * bend / 2 < THERMAL_ENERGY) {
        straight.addAll(List.of(List.of(a.i(), a.j(), a.k()), List.of(a.k(), a.j(), a.i())));
      }
    }
    return Torsion.allOf(topology).stream()
        .map(Torsion::atoms)
        .flatMap(
            atoms ->
                Stream.of(atoms.subList(0, 3), atoms.subList(1, 4))
                    .filter(straight::contains)
                    .map(three -> new StraightTorsion(numbers(atoms), numbers(three))))
        .findFirst();
  }

  private static String numbers(List<Integer> atoms) {
    return atoms.stream().map(atom -> Integer.toString(atom + 1)).collect(Collectors.joining("-"));
  }
}
