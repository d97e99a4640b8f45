package isst.molecule.setup;

import isst.molecule.Topology;
import java.util.List;
import java.util.stream.IntStream;

/** A union–find structure that groups atoms into fragments which can drift apart without limit. */
final class Fragments {
  /** Each atom's parent: an earlier atom of its fragment, or itself if it is the first. */
  private final int[] parents;

  Fragments(Topology topology) {
    parents = IntStream.range(0, topology.atoms().size()).toArray();
    topology.bonds().stream()
        .filter(bond -> bond.chemical() || bond.stiffness() > 0)
        .forEach(bond -> join(bond.i(), bond.j()));
    topology.constraints().forEach(fixed -> join(fixed.i(), fixed.j()));
  }

  void joinAll(int[] atoms) {
    for (int atom : atoms) {
      join(atoms[0], atom);
    }
  }

  private void join(int i, int j) {
    int one = firstOf(i);
    int other = firstOf(j);
    parents[Math.max(one, other)] = Math.min(one, other);
  }

  private int firstOf(int atom) {
    int first = atom;
    while (parents[first] != first) {
      first = parents[first];
    }
    return first;
  }

  /** The first atom of each fragment. */
  List<Integer> firstAtoms() {
    return IntStream.range(0, parents.length)
        .filter(atom -> parents[atom] == atom)
        .boxed()
        .toList();
  }
}
