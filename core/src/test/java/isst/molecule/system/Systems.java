package isst.molecule.system;

import isst.ensemble.WalkerSeed;
import isst.input.InputFiles;
import isst.model.Model;
import isst.molecule.Topology;
import isst.molecule.force.ImplicitSolvent;
import isst.molecule.format.MoleculeFiles;
import isst.molecule.format.WholeSystems;
import isst.molecule.probe.Probes;
import isst.molecule.system.MoleculeSettings.RigidBonds;
import isst.molecule.system.MoleculeSettings.Solvent;
import isst.molecule.system.MoleculeSettings.Vectorise;
import isst.simd.Lanes;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** A topology with coordinates, for tests. */
record Systems(Topology topology, double[] coordinates, Vectorise vectorise) {
  static final Path REFERENCE = Path.of("src/test/resources/reference");

  Systems(Topology topology, double[] coordinates) {
    this(topology, coordinates, Vectorise.WALKERS);
  }

  static Systems read(String topologyFile, String coordinatesFile) {
    InputFiles files = InputFiles.onDisk();
    Topology topology =
        WholeSystems.readTopology(
            REFERENCE.resolve(topologyFile), MoleculeFiles.installedIncludeFolders(), files);
    return new Systems(
        topology,
        WholeSystems.readCoordinates(REFERENCE.resolve(coordinatesFile), topology, files));
  }

  static Systems helix() {
    return read("ala12/ala12.top", "ala12/ala12.gro");
  }

  static Systems dipeptide() {
    return read("dipeptide/dipeptide.top", "dipeptide/dipeptide.gro");
  }

  static Systems tripeptide() {
    return read("solvent/tripeptide.prmtop", "solvent/tripeptide.inpcrd");
  }

  static Systems peptide(String forceField) {
    return read("peptide/" + forceField + ".top", "peptide/" + forceField + ".gro");
  }

  Systems at(double[] position) {
    return new Systems(topology, position, vectorise);
  }

  Systems across(Vectorise lanes) {
    return new Systems(topology, coordinates, lanes);
  }

  MoleculeModel model(RigidBonds rigid) {
    return model(rigid, Solvent.VACUUM, Double.POSITIVE_INFINITY);
  }

  MoleculeModel model(RigidBonds rigid, Solvent solvent, double cutoff) {
    return model(rigid, solvent.usual(), cutoff);
  }

  MoleculeModel model(RigidBonds rigid, Optional<ImplicitSolvent> solvent, double cutoff) {
    OptionalDouble range =
        Double.isFinite(cutoff) ? OptionalDouble.of(cutoff) : OptionalDouble.empty();
    return new MoleculeModel(
        topology,
        List.of(coordinates),
        new MoleculeSettings(rigid, solvent, range, true, vectorise),
        Probes.builder(topology, coordinates).build());
  }

  static double[] start(Model model) {
    double[] position = new double[model.dimension()];
    model.start(position, new WalkerSeed(0, 0));
    return position;
  }

  static double[] lane(double[] rows, int lane) {
    double[] values = new double[rows.length / Lanes.COUNT];
    Lanes.get(rows, lane, values);
    return values;
  }

  static double distance(double[] position, int i, int j) {
    double square = 0;
    for (int axis = 0; axis < 3; axis++) {
      square += Math.pow(position[3 * i + axis] - position[3 * j + axis], 2);
    }
    return Math.sqrt(square);
  }
}
