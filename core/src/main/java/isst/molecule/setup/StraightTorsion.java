package isst.molecule.setup;

import isst.molecule.Topology;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A dihedral term three of whose atoms can lie in a line, as along a nitrile. There it has no angle
 * and an infinite force.
 *
 * @param dihedral its atoms as the files number them, such as 2-1-5-6
 * @param angle likewise the three
 */
public record StraightTorsion(String dihedral, String angle) {
  /** An angle that costs less than this to straighten will do so, in kJ/mol: 6 kT at 500 K. */
  private static final double THERMAL_REACH = 25;

  /** Returns the first such term of a topology. */
  static Optional<StraightTorsion> in(Topology topology) {
    Set<List<Integer>> straight = new HashSet<>();
    for (Topology.Angle a : topology.angles()) {
      double bend = Math.PI - a.angle();
      // An angle with no spring of its own may be held by other terms.
      if (a.stiffness() > 0 && a.stiffness() * bend * bend / 2 < THERMAL_REACH) {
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
