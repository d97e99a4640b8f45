package isst.molecule.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a GROMACS [ moleculetype ]. They are interpreted only if the system uses it, so an
 * unused water model may contain unsupported directives.
 */
final class MoleculeType {
  /**
   * A line of bonded terms.
   *
   * @param leapOrdered whether {@link LeapOrder#MACRO} is defined at that line
   */
  record Interaction(Directive directive, Line line, boolean leapOrdered) {}

  final Line heading;
  final String name;
  final int excludedBonds;
  final List<Line> atoms = new ArrayList<>();
  final List<Interaction> interactions = new ArrayList<>();
  final List<Line> exclusions = new ArrayList<>();

  /** The atom numbers of each improper that {@link #orderImpropers} has seen. */
  final Map<Interaction, List<Integer>> improperOrders = new HashMap<>();

  private @Nullable Line firstRefusal;

  MoleculeType(Line heading) {
    List<String> words = heading.words(2, "a molecule's name and nrexcl");
    this.heading = heading;
    name = words.get(0);
    excludedBonds = heading.integer(words.get(1));
  }

  void refuseIfUsed(Line line, String reason) {
    if (firstRefusal == null) {
      firstRefusal = line.withText(reason);
    }
  }

  /**
   * Whether this molecule is a water or consists only of ions, like the one that pdb2gmx makes from
   * a crystal's ions.
   */
  boolean isSolvent(NonbondedTypes nonbonded) {
    List<GromacsAtom> members = GromacsAtom.parse(atoms, nonbonded, new ReaderWarnings());
    double[] charges = members.stream().mapToDouble(GromacsAtom::charge).toArray();
    return Solvents.isWater(members.stream().mapToDouble(GromacsAtom::mass).toArray(), charges)
        || (!members.isEmpty()
            && interactions.isEmpty()
            && Arrays.stream(charges).allMatch(Solvents::isIon));
  }

  void checkUsable() {
    if (firstRefusal != null) {
      throw firstRefusal.error(firstRefusal.text());
    }
    heading.require(!atoms.isEmpty(), "this molecule has no [ atoms ]");
    heading.require(
        excludedBonds >= 0 && excludedBonds <= FileLimits.EXCLUDED_BONDS,
        "nrexcl must be from 0 to " + FileLimits.EXCLUDED_BONDS);
  }

  /**
   * Records LEaP's atom order for each improper. Malformed lines are skipped here, and reported
   * only if the molecule is used.
   */
  void orderImpropers(LeapOrder order, NonbondedTypes nonbonded, BondedTypes bonded) {
    for (Interaction each : interactions) {
      if (each.leapOrdered() && each.directive() == Directive.DIHEDRALS) {
        List<Integer> columns =
            each.line().words().stream()
                .limit(5)
                .takeWhile(Line::isInteger)
                .map(Integer::valueOf)
                .toList();
        if (columns.size() == 5 && LeapOrder.isImproper(columns.get(4))) {
          int function = columns.get(4);
          List<Integer> numbers = columns.subList(0, 4);
          bonded
              .find(Directive.DIHEDRALS, function, bondedTypes(numbers, nonbonded))
              .ifPresent(match -> improperOrders.put(each, order.of(function, numbers, match)));
        }
      }
    }
  }

  private List<String> bondedTypes(List<Integer> numbers, NonbondedTypes nonbonded) {
    return numbers.stream()
        .map(n -> n >= 1 && n <= atoms.size() ? atoms.get(n - 1).words() : List.<String>of())
        .map(words -> words.size() > 1 ? nonbonded.bondedType(words.get(1)) : "")
        .toList();
  }
}
