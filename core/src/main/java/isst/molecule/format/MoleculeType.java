package isst.molecule.format;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a GROMACS [ moleculetype ]. They are interpreted only if the system uses it, so an
 * unused model of water may hold anything.
 */
final class MoleculeType {
  record Interaction(Directive directive, Line line) {}

  final Line heading;
  final String name;
  final int excludedBonds;
  final List<Line> atoms = new ArrayList<>();
  final List<Interaction> interactions = new ArrayList<>();
  final List<Line> exclusions = new ArrayList<>();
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

  void checkUsable() {
    if (firstRefusal != null) {
      throw firstRefusal.error(firstRefusal.text());
    }
    heading.require(!atoms.isEmpty(), "this molecule has no [ atoms ]");
    heading.require(
        excludedBonds >= 0 && excludedBonds <= Limits.EXCLUDED_BONDS,
        "nrexcl must be from 0 to " + Limits.EXCLUDED_BONDS);
  }
}
