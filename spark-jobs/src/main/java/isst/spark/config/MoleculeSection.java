package isst.spark.config;

import isst.input.InputFiles;
import isst.model.Model;
import isst.molecule.Topology;
import isst.molecule.format.MoleculeFiles;
import isst.molecule.format.TopologyFile;
import isst.molecule.probe.Probes;
import isst.molecule.setup.MolecularSystem;
import isst.molecule.system.MoleculeModel;
import isst.molecule.system.MoleculeSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads a system of type molecule. */
final class MoleculeSection {
  private static final List<String> KEYS =
      List.of("type", "topology", "coordinates", "include", "observables");

  private MoleculeSection() {}

  static Model read(Section section, InputFiles files) {
    section.allow(Stream.concat(KEYS.stream(), ForceFieldSection.KEYS.stream()).toList());
    Path topologyFile = existing(section, "topology", files);
    Path coordinateFile = existing(section, "coordinates", files);
    Stream<Path> given =
        section.has("include")
            ? section.get("include").items().stream().map(Value::path)
            : Stream.empty();
    List<Path> folders =
        Stream.concat(given, MoleculeFiles.installedIncludeFolders().stream()).distinct().toList();
    MoleculeSettings settings = ForceFieldSection.read(section);
    TopologyFile file = MoleculeFiles.read(topologyFile, section.record("include", folders), files);
    Topology topology = file.topology();
    double[] coordinates = file.coordinates(coordinateFile, files);
    Probes probes = new ProbeSection(file, coordinates, files).read(section.section("observables"));
    Model forces =
        section.blaming(
            "topology", () -> new MoleculeModel(topology, coordinates, settings, probes));
    Map<String, Object> used = section.resolved();
    boolean obc2OnFileRadii =
        "obc2".equals(used.get("solvent")) && "file".equals(used.getOrDefault("radii", "file"));
    return new MolecularSystem(
        forces, topology, coordinates, probes, file.doubts(), obc2OnFileRadii);
  }

  static Path existing(Section section, String key, InputFiles files) {
    Path file = section.read(key, Value::path);
    if (files.find(file).isEmpty()) {
      throw section.error(key, "there is no file " + file + ".");
    }
    return file;
  }
}
