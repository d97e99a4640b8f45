package isst.molecule.format;

import isst.input.Text;
import isst.molecule.Topology;

/** Size limits that keep any input quick to read. All are far above what real files need. */
final class FileLimits {
  static final int INCLUDE_DEPTH = 32;
  static final int INCLUDES = 1_000;
  static final int MACRO_DEPTH = 16;

  /** The maximum number of lines in one file, and in a topology with all its includes. */
  static final int LINES = 1_000_000;

  static final int LINE_LENGTH = 1_000_000;

  /** The maximum number of characters in a topology, counting its includes and macro expansions. */
  static final int CHARACTERS = 64 << 20;

  /** The maximum number of bonded terms, pairs and exclusions together. */
  static final int TERMS = 1_000_000;

  static final int TERMS_ON_A_DIHEDRAL = 32;
  static final int BONDS_ON_AN_ATOM = 24;
  static final int TYPES_IN_USE = 500;
  static final int EXCLUDED_BONDS = 10;
  static final int MULTIPLICITY = 24;
  static final int CMAP_SIDE = 120;

  /** More copies than this of one molecule are taken for explicit solvent. */
  static final int COPIES = 50;

  private FileLimits() {}

  static void checkCopies(Line where, String molecule, long copies) {
    if (copies > COPIES) {
      throw where.error(
          ("%s copies of %s look like a box of explicit solvent, which is not supported (the limit is %s)."
                  + " Set remove-solvent = true to drop water and ions, and solvent = obc2 for implicit water")
              .formatted(copies, Text.quote(molecule), COPIES));
    }
  }

  static void checkAtoms(Line where, long atoms) {
    if (atoms > Topology.MAX_ATOMS) {
      throw where.error("a system may have " + Topology.MAX_ATOMS + " atoms at most");
    }
  }

  static void checkSolute(Line where, long atoms) {
    where.require(atoms > 0, "there is nothing but water and ions, which remove-solvent drops");
  }
}
