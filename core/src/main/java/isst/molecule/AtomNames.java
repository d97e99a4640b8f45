package isst.molecule;

import isst.molecule.Topology.Atom;
import java.util.List;

/** Names atoms in messages. */
public final class AtomNames {
  private AtomNames() {}

  /** Returns such as "atom 9 (CA of ALA 2)", counting from one as the files do. */
  public static String describe(List<Atom> atoms, int index) {
    Atom atom = atoms.get(index);
    return "atom "
        + (index + 1)
        + " ("
        + atom.name()
        + " of "
        + atom.residueName()
        + " "
        + atom.residueLabel()
        + ")";
  }

  /** Describes x, y or z of an atom, by its place in an array of them all. */
  public static String describeCoordinate(List<Topology.Atom> atoms, int index) {
    return "xyz".charAt(index % 3) + " of " + describe(atoms, index / 3);
  }
}
