package isst.molecule.setup;

import isst.input.InputFiles;
import isst.molecule.Topology;
import isst.molecule.format.MoleculeFiles;
import isst.molecule.format.ReadingOptions;
import isst.molecule.format.TopologyFile;
import isst.molecule.format.WholeSystems;
import isst.molecule.probe.Probes;
import isst.molecule.system.MoleculeModel;
import isst.molecule.system.MoleculeSettings;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;

/** Sets up the tests' molecules with the default settings. */
final class Molecules {
  private static final Path RESOURCES = Path.of("src/test/resources");

  private Molecules() {}

  static MolecularSystem of(String name) {
    return of(name, text -> text, probes -> probes);
  }

  /** Reads NAME.top, after an edit, and NAME.gro. */
  static MolecularSystem of(
      String name, UnaryOperator<String> edit, UnaryOperator<Probes.Builder> observables) {
    InputFiles disk = InputFiles.onDisk();
    Path top = RESOURCES.resolve(name + ".top");
    byte[] edited = edit.apply(disk.text(top)).getBytes(StandardCharsets.UTF_8);
    TopologyFile file =
        MoleculeFiles.read(
            top, new ReadingOptions(List.of(), Map.of(), false), path -> Optional.of(edited));
    Topology topology = file.topology();
    double[] start = WholeSystems.readCoordinates(RESOURCES.resolve(name + ".gro"), topology, disk);
    Probes probes = observables.apply(Probes.builder(topology, start)).build();
    MoleculeSettings settings =
        new MoleculeSettings(
            MoleculeSettings.RigidBonds.H_BONDS,
            MoleculeSettings.Solvent.VACUUM.usual(),
            OptionalDouble.empty(),
            true,
            MoleculeSettings.Vectorise.WALKERS);
    return new MolecularSystem(
        new MoleculeModel(topology, List.of(start), settings, probes),
        topology,
        start,
        probes,
        Caveats.ofTopology(file.warnings(), false));
  }
}
