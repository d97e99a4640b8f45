package isst.molecule.setup;

import isst.molecule.Topology;
import java.util.List;
import java.util.stream.IntStream;

/** Sorts atoms into the pieces that can drift apart for ever. */
final class Pieces {
  /** For each atom, an earlier one of its piece, or itself if it is the first. */
  private final int[] earlier;

  Pieces(Topology topology) {
    earlier = IntStream.range(0, topology.atoms().size()).toArray();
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
    earlier[Math.max(one, other)] = Math.min(one, other);
  }

  private int firstOf(int atom) {
    int first = atom;
    while (earlier[first] != first) {
      first = earlier[first];
    }
    return first;
  }

  /** The first atom of each piece. */
  List<Integer> firstAtoms() {
    return IntStream.range(0, earlier.length)
        .filter(atom -> earlier[atom] == atom)
        .boxed()
        .toList();
  }
}
