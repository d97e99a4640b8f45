package isst.molecule.format;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Which atoms are bonded to which. */
final class BondGraph {
  private final Map<Integer, List<Integer>> neighbours = new HashMap<>();

  void connect(Line where, int i, int j) {
    if (!of(i).contains(j)) {
      where.require(
          Math.max(of(i).size(), of(j).size()) < FileLimits.BONDS_ON_AN_ATOM,
          "an atom may have " + FileLimits.BONDS_ON_AN_ATOM + " bonds at most");
      neighbours.computeIfAbsent(i, atom -> new ArrayList<>()).add(j);
      neighbours.computeIfAbsent(j, atom -> new ArrayList<>()).add(i);
    }
  }

  List<Integer> of(int atom) {
    return neighbours.getOrDefault(atom, List.of());
  }

  /** Returns the atom and all atoms at most {@code bonds} bonds away from it, nearest first. */
  List<Integer> within(int atom, int bonds) {
    List<Integer> found = new ArrayList<>(List.of(atom));
    Set<Integer> seen = new HashSet<>(found);
    int next = 0;
    for (int distance = 0; distance < bonds && next < found.size(); distance++) {
      for (int end = found.size(); next < end; next++) {
        of(found.get(next)).stream().filter(seen::add).forEach(found::add);
      }
    }
    return found;
  }
}
