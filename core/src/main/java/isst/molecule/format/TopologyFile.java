package isst.molecule.format;

import isst.input.InputException;
import isst.input.InputFiles;
import isst.molecule.Topology;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.stream.DoubleStream;

/**
 * A parsed topology file, which also reads matching structures from .gro, inpcrd, rst7 or PDB
 * files.
 *
 * @param warnings about lines that may not be read as their author intended, each with its location
 */
public record TopologyFile(Topology topology, List<String> warnings, KeptAtoms kept) {

  /**
   * Reads x, y and z of each atom in nm, from a structure with the topology's atoms in order. The
   * structure may include or omit the solvent that was removed.
   */
  public double[] coordinates(Path file, InputFiles files) {
    List<Site> all = sites(file, files, this::checkCount);
    List<Site> sites =
        all.size() == kept.indices().length
            ? all
            : Arrays.stream(kept.indices()).mapToObj(index -> all.get((int) index)).toList();
    StructureCheck.run(topology, sites);
    return sites.stream().flatMapToDouble(s -> DoubleStream.of(s.x(), s.y(), s.z())).toArray();
  }

  /**
   * Reads a reference structure in which only {@code atoms} are needed. If it does not match the
   * topology atom for atom, those are found by name, and all other coordinates are NaN.
   */
  public double[] reference(Path file, int[] atoms, InputFiles files) {
    try {
      return coordinates(file, files);
    } catch (InputException notInOrder) {
      List<Site> sites = sites(file, files, (line, count) -> {});
      if (sites.get(0).name().isEmpty()) {
        throw notInOrder;
      }
      Map<Integer, Site> found =
          new NameMatch(file.toString(), topology.atoms(), sites).find(atoms);
      StructureCheck.run(topology, found);
      double[] position = new double[3 * topology.atoms().size()];
      Arrays.fill(position, Double.NaN);
      found.forEach(
          (atom, s) ->
              System.arraycopy(new double[] {s.x(), s.y(), s.z()}, 0, position, 3 * atom, 3));
      return position;
    }
  }

  private static List<Site> sites(Path file, InputFiles files, ObjIntConsumer<Line> checkCount) {
    byte[] bytes = files.find(file).orElseThrow(() -> new InputException(file + ": no such file"));
    return new CoordinateReader(file.toString(), checkCount).read(bytes);
  }

  private void checkCount(Line where, int found) {
    int atoms = topology.atoms().size();
    String whole = kept.inFile() == atoms ? "" : ", or " + kept.inFile() + " with its solvent";
    where.require(
        found == atoms || found == kept.inFile(),
        "this structure has %s atoms, but the topology has %s%s. Use the structure that was written with the topology, such as pdb2gmx's .gro"
            .formatted(found, atoms, whole));
  }
}
