package isst.molecule.format;

import isst.input.Text;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Refuses an Amber topology that holds anything which the reader would leave out of the energy. */
final class PrmtopSupport {
  /** Sections that are read, or that have no bearing on the energy. */
  private static final Pattern UNDERSTOOD =
      Pattern.compile(
          "TITLE|POINTERS|CHARGE|MASS|ATOMIC_NUMBER|NUMBER_EXCLUDED_ATOMS|EXCLUDED_ATOMS_LIST"
              + "|ATOM_(NAME|TYPE_INDEX|ELEMENT|OCCUPANCY|BFACTOR|NUMBER|ALTLOC)"
              + "|RESIDUE_(LABEL|POINTER|NUMBER|CHAINID|ICODE)|NONBONDED_PARM_INDEX"
              + "|(BOND|ANGLE)_(FORCE_CONSTANT|EQUIL_VALUE)|SC(EE|NB)_SCALE_FACTOR"
              + "|DIHEDRAL_(FORCE_CONSTANT|PERIODICITY|PHASE)|(LENNARD_JONES|HBOND)_[AB]COEF"
              + "|(BONDS|ANGLES|DIHEDRALS)_(INC|WITHOUT)_HYDROGEN|RADIUS_SET|RADII|SCREEN"
              + "|CMAP_(COUNT|RESOLUTION|INDEX|PARAMETER_\\d+)|IPOL|SOLTY|HBCUT|AMBER_ATOM_TYPE"
              + "|TREE_CHAIN_CLASSIFICATION|JOIN_ARRAY|IROTAT|FORCE_FIELD_TYPE"
              + "|SOLVENT_POINTERS|ATOMS_PER_MOLECULE|BOX_DIMENSIONS");

  private static final Set<String> WATER = Set.of("WAT", "HOH", "SOL", "TIP3");
  private static final int PERTURBED = 20;
  private static final int SOLVENT_CAP = 29;
  private static final int EXTRA_POINTS = 30;

  private PrmtopSupport() {}

  static void check(PrmtopSections sections, int[] pointers, boolean removeSolvent) {
    for (String name : sections.names()) {
      if (!UNDERSTOOD.matcher(name).matches()) {
        throw sections.flag(name).error(reason(name));
      }
    }
    // Check for explicit water first, since it is the likely cause of too many atoms or of extra
    // points.
    List<Line> waters =
        sections.fields("RESIDUE_LABEL").stream().filter(f -> WATER.contains(f.text())).toList();
    if (!waters.isEmpty() && !removeSolvent) {
      FileLimits.checkCopies(waters.get(0), waters.get(0).text(), waters.size());
    }
    Line where = sections.flag("POINTERS");
    where.require(pointers[PERTURBED] == 0, "perturbed topologies (IFPERT) are not supported");
    where.require(pointers[SOLVENT_CAP] == 0, "a solvent cap (IFCAP) is not supported");
    // Removing the solvent removes water's extra points. Any others are rejected later for having
    // no mass.
    where.require(
        removeSolvent || pointers.length <= EXTRA_POINTS || pointers[EXTRA_POINTS] == 0,
        "extra points (virtual sites) are not supported");
    if (sections.has("IPOL") && sections.integers("IPOL", 1)[0] != 0) {
      throw sections.flag("IPOL").error("polarisable force fields are not supported");
    }
  }

  private static String reason(String name) {
    if (name.matches("CTITLE|CHARMM_.*|LENNARD_JONES_14_.*")) {
      return "CHAMBER topologies are not supported; give CHARMM force fields in GROMACS's format";
    }
    if (name.matches("AMOEBA_.*|POLARIZABILITY|DIPOLE_DAMP_FACTOR")) {
      return "polarisable force fields are not supported";
    }
    if (name.matches("LENNARD_JONES_[CD].*")) {
      return "the 12-6-4 potential is not supported";
    }
    return "the section " + Text.quote(name) + " is not supported, and may change the energy";
  }
}
