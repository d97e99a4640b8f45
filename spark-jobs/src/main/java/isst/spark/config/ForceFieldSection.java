package isst.spark.config;

import isst.molecule.system.MoleculeSettings;
import isst.molecule.system.MoleculeSettings.RigidBonds;
import isst.molecule.system.MoleculeSettings.Solvent;
import java.util.List;
import java.util.OptionalDouble;

/** Reads the keys of a molecule that say how its forces are computed. */
final class ForceFieldSection {
  static final List<String> KEYS = List.of("constraints", "solvent", "cutoff", "minimise");

  private ForceFieldSection() {}

  static MoleculeSettings read(Section section, boolean ownRadii) {
    return new MoleculeSettings(
        section.read("constraints", value -> value.choice(RigidBonds.class), RigidBonds.H_BONDS),
        section.read("solvent", value -> value.choice(Solvent.class), Solvent.VACUUM),
        cutoff(section),
        section.read("minimise", Value::flag, true));
  }

  private static OptionalDouble cutoff(Section section) {
    if (!section.has("cutoff") || section.get("cutoff").shown().equals("none")) {
      section.record("cutoff", "none");
      return OptionalDouble.empty();
    }
    double shortest = MoleculeSettings.SHORTEST_CUTOFF;
    return OptionalDouble.of(
        section.read(
            "cutoff",
            value -> value.number("none, or at least " + shortest + " nm", nm -> nm >= shortest)));
  }
}
