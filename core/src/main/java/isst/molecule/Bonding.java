package isst.molecule;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Which atoms of a topology are joined by a chemical bond or a constraint. Immutable. */
public final class Bonding {
  private final List<List<Integer>> partners;

  /** Finds the partners of every atom. */
  public Bonding(Topology topology) {
    partners =
        Stream.<List<Integer>>generate(ArrayList::new).limit(topology.atoms().size()).toList();
    topology.bonds().stream()
        .filter(Topology.Bond::chemical)
        .forEach(bond -> join(bond.i(), bond.j()));
    topology.constraints().forEach(fixed -> join(fixed.i(), fixed.j()));
  }

  private void join(int i, int j) {
    if (!joins(i, j)) {
      partners.get(i).add(j);
      partners.get(j).add(i);
    }
  }

  /** Returns the atoms joined to an atom: first those joined by bonds, then by constraints. */
  public Stream<Integer> of(int atom) {
    return partners.get(atom).stream();
  }

  public boolean joins(int i, int j) {
    return partners.get(i).contains(j);
  }

  /** Whether the bond i–j is in a ring of at most {@code atoms} atoms. */
  public boolean isInRing(int i, int j, int atoms) {
    List<Integer> reached = of(i).filter(other -> other != j).toList();
    for (int size = 3; size <= atoms; size++) {
      reached = reached.stream().flatMap(this::of).filter(other -> other != i).distinct().toList();
      if (reached.contains(j)) {
        return true;
      }
    }
    return false;
  }
}
