package isst.molecule.format;

import isst.input.InputException;
import java.util.Locale;
import java.util.Map;

/** The GROMACS directives that list interactions among a fixed number of atoms. */
enum Directive {
  BONDS(
      2,
      Map.of(
          2, "GROMOS quartic bond",
          3, "Morse bond",
          4, "cubic bond",
          7, "FENE bond",
          8, "tabulated bond",
          9, "tabulated bond",
          10, "restraint potential")),
  CONSTRAINTS(2, Map.of()),
  PAIRS(2, Map.of()),
  SETTLES(1, Map.of()),
  ANGLES(
      3,
      Map.of(
          2, "GROMOS cosine angle",
          3, "bond-bond cross term",
          4, "bond-angle cross term",
          6, "quartic angle",
          8, "tabulated angle",
          9, "linear angle",
          10, "restricted bending")),
  DIHEDRALS(
      4,
      Map.of(8, "tabulated dihedral", 10, "restricted dihedral", 11, "combined bending-torsion")),
  CMAP(5, Map.of());

  final int atoms;

  @SuppressWarnings("ImmutableEnumChecker") // Map.of is immutable.
  private final Map<Integer, String> unsupported;

  Directive(int atoms, Map<Integer, String> unsupported) {
    this.atoms = atoms;
    this.unsupported = unsupported;
  }

  InputException refusal(Line line, int function) {
    String name = unsupported.get(function);
    String fault = name == null ? "is unknown" : "(" + name + ") is not supported";
    return line.error("function type %s of %s %s".formatted(function, this, fault));
  }

  @Override
  public String toString() {
    return "[ " + name().toLowerCase(Locale.ROOT) + " ]";
  }
}
