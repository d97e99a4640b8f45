package isst.spark.config;

import isst.input.InputFiles;
import isst.model.Model;
import isst.model.ObservableNames;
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
  private static final List<String> KINDS = List.of("phi", "psi", "dihedral", "distance", "rmsd");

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
    double[] coordinates = MoleculeFiles.readCoordinates(coordinateFile, topology, files);

    Probes.Builder probes = Probes.builder(topology, coordinates);
    Section observables = section.section("observables");
    for (String name : observables.keys()) {
      Section probe = observables.section(name);
      probe.allow(Stream.concat(KINDS.stream(), Stream.of("structure")).toList());
      double[] reference =
          probe.has("structure")
              ? MoleculeFiles.readCoordinates(existing(probe, "structure", files), topology, files)
              : coordinates;
      add(probes, observables, name, probe, reference);
    }
    Probes built = probes.build();
    Model forces =
        section.blaming(
            "topology", () -> new MoleculeModel(topology, coordinates, settings, built));
    Map<String, Object> used = section.resolved();
    boolean obc2OnFileRadii =
        "obc2".equals(used.get("solvent")) && "file".equals(used.getOrDefault("radii", "file"));
    return new MolecularSystem(
        forces, topology, coordinates, built, file.doubts(), obc2OnFileRadii);
  }

  private static Path existing(Section section, String key, InputFiles files) {
    Path file = section.read(key, Value::path);
    if (files.find(file).isEmpty()) {
      throw section.error(key, "there is no file " + file + ".");
    }
    return file;
  }

  private static void add(
      Probes.Builder probes, Section observables, String name, Section probe, double[] reference) {
    List<String> kinds = KINDS.stream().filter(probe::has).toList();
    if (kinds.size() != 1 || (probe.has("structure") && !probe.has("rmsd"))) {
      throw observables.error(
          name, "give one of " + String.join(", ", KINDS) + "; only rmsd takes a structure.");
    }
    new ObservableNames().claim(observables.get(name).label(), name);
    String kind = kinds.get(0);
    if (kind.equals("rmsd")) {
      Probes.Atoms atoms = probe.read(kind, value -> value.choice(Probes.Atoms.class));
      probe.blaming(
          kind,
          () ->
              name.equals("rmsd")
                  ? probes.defaultRmsd(reference, atoms)
                  : probes.rmsd(name, reference, atoms));
      return;
    }
    List<String> of = probe.read(kind, value -> value.items().stream().map(Value::text).toList());
    int count = kind.equals("dihedral") ? 4 : kind.equals("distance") ? 2 : 1;
    if (of.size() != count) {
      throw probe
          .get(kind)
          .expected(count == 1 ? "a residue's number" : count + " atoms, each like \"2:CA\"");
    }
    probe.blaming(
        kind,
        () ->
            switch (kind) {
              case "phi" -> probes.phi(name, of.get(0));
              case "psi" -> probes.psi(name, of.get(0));
              case "distance" -> probes.distance(name, of.get(0), of.get(1));
              default -> probes.dihedral(name, of.get(0), of.get(1), of.get(2), of.get(3));
            });
  }
}
