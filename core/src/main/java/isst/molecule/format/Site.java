package isst.molecule.format;

/**
 * An atom's entry in a coordinate file, with its position in nm.
 *
 * @param name empty if the format has no names
 * @param residue {@link Residue#UNNAMED} if the format has no residues
 */
record Site(Line line, String name, Residue residue, double x, double y, double z) {
  /**
   * A residue as the file has it.
   *
   * @param label its number and insertion code
   */
  record Residue(String chain, String label, String name) {
    static final Residue UNNAMED = new Residue("", "", "");
  }

  double distanceTo(Site other) {
    return StrictMath.hypot(x - other.x, StrictMath.hypot(y - other.y, z - other.z));
  }
}
