package isst.molecule;

import isst.molecule.Topology.Atom;
import java.util.List;

/** Names atoms in messages. */
public final class AtomNames {
  private AtomNames() {}

  /**
   * Returns a description such as "atom 9 (CA of ALA 2)". Atoms are numbered from one, as in the
   * files.
   */
  public static String describe(List<Atom> atoms, int index) {
    Atom atom = atoms.get(index);
    return "atom %s (%s of %s %s)"
        .formatted(index + 1, atom.name(), atom.residueName(), atom.residueLabel());
  }
}
