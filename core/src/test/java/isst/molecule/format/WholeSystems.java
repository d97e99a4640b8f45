package isst.molecule.format;

import isst.input.InputFiles;
import isst.molecule.Topology;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Reads the files of a system with no macros defined and no solvent removed. */
public final class WholeSystems {
  private WholeSystems() {}

  public static Topology readTopology(Path file, List<Path> includeFolders, InputFiles files) {
    return MoleculeFiles.read(file, new ReadingOptions(includeFolders, Map.of(), false), files)
        .topology();
  }

  /** Reads x, y and z of each atom in nm, from a structure with the topology's atoms in order. */
  public static double[] readCoordinates(Path file, Topology topology, InputFiles files) {
    return new TopologyFile(topology, List.of(), KeptAtoms.all(topology.atoms().size()))
        .coordinates(file, files);
  }
}
