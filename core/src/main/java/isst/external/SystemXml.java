package isst.external;

import isst.molecule.Cell;
import isst.molecule.Topology;
import java.util.List;
import java.util.Optional;

/**
 * What isst needs to know of a serialised OpenMM System. Particles count from zero.
 *
 * @param masses zero for a virtual site, and for an atom that is held still
 * @param bonds the bonds of every HarmonicBondForce
 * @param cell present if any force is periodic
 * @param jumps a description of each cut-off that makes the energy significantly discontinuous
 */
public record SystemXml(
    String text,
    double[] masses,
    List<Topology.Bond> bonds,
    List<Topology.Constraint> constraints,
    Optional<Cell> cell,
    List<String> jumps) {
  /** Reads the text of a file, or throws {@link InputException}. */
  public static SystemXml read(String file, String text) {
    return new SystemXmlReader(file).read(text);
  }
}
