package isst.molecule.format;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Collects warnings about lines that can be read, but perhaps not as their author intended. */
final class ReaderWarnings {
  private final Set<String> found = new LinkedHashSet<>();

  void add(Line line, String reason) {
    found.add(line.place() + ": " + reason);
  }

  /** Notes that a line replaces an earlier one, which grompp warns of too. */
  void redefined(Line line, String what, Line earlier) {
    add(line, "this line replaces the " + what + " at " + earlier.place());
  }

  /** Returns each warning once, with its file and line. */
  List<String> all() {
    return List.copyOf(found);
  }
}
