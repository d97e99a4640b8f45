package isst.spark.config;

import isst.input.InputFiles;
import isst.model.ObservableNames;
import isst.molecule.probe.Probes;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * Reads a molecule's observables.
 *
 * @param references reads a reference structure, given the atoms that matter in it
 */
record ProbeSection(
    Probes.Builder probes,
    double[] start,
    InputFiles files,
    BiFunction<Path, int[], double[]> references) {
  private static final List<String> KINDS =
      List.of("phi", "psi", "dihedral", "angle", "distance", "rmsd");

  Probes read(Section observables) {
    for (String name : observables.keys()) {
      Section probe = observables.section(name);
      probe.allow(Stream.concat(KINDS.stream(), Stream.of("structure")).toList());
      List<String> kinds = KINDS.stream().filter(probe::has).toList();
      if (kinds.size() != 1 || (probe.has("structure") && !probe.has("rmsd"))) {
        throw observables.error(
            name, "give one of " + String.join(", ", KINDS) + "; only rmsd takes a structure.");
      }
      new ObservableNames().claim(observables.get(name).label(), name);
      if (probe.has("rmsd")) {
        addRmsd(name, probe);
      } else {
        addGeometry(name, probe, kinds.get(0));
      }
    }
    return probes.build();
  }

  private void addRmsd(String name, Section probe) {
    Probes.AtomGroup atoms = probe.read("rmsd", value -> value.choice(Probes.AtomGroup.class));
    int[] members = probe.blaming("rmsd", () -> probes.members(atoms));
    double[] reference =
        probe.has("structure")
            ? references.apply(MoleculeSection.existing(probe, "structure", files), members)
            : start;
    probe.blaming(
        "rmsd",
        () ->
            name.equals("rmsd")
                ? probes.defaultRmsd(reference, atoms)
                : probes.rmsd(name, reference, atoms));
  }

  private void addGeometry(String name, Section probe, String kind) {
    List<String> of = probe.read(kind, value -> value.items().stream().map(Value::text).toList());
    int count =
        switch (kind) {
          case "dihedral" -> 4;
          case "angle" -> 3;
          case "distance" -> 2;
          default -> 1;
        };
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
              case "angle" -> probes.angle(name, of.get(0), of.get(1), of.get(2));
              default -> probes.dihedral(name, of.get(0), of.get(1), of.get(2), of.get(3));
            });
  }
}
