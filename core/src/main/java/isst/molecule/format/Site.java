package isst.molecule.format;

/**
 * An atom in a file of coordinates, in nm.
 *
 * @param name empty if the format has no names
 */
record Site(Line line, String name, double x, double y, double z) {
  double distanceTo(Site other) {
    return StrictMath.hypot(x - other.x, StrictMath.hypot(y - other.y, z - other.z));
  }
}
