package isst.spark.config;

import isst.molecule.force.ImplicitSolvent;
import isst.molecule.force.Radii;
import isst.molecule.system.MoleculeSettings;
import isst.molecule.system.MoleculeSettings.RigidBonds;
import isst.molecule.system.MoleculeSettings.Solvent;
import isst.molecule.system.MoleculeSettings.Vectorise;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** Reads the keys of a molecule that say how its forces are computed. */
final class ForceFieldSection {
  static final List<String> KEYS =
      List.of(
          "constraints",
          "solvent",
          "salt",
          "surface-term",
          "radii",
          "cutoff",
          "minimise",
          "vectorise");
  private static final List<String> SOLVENT_KEYS = List.of("salt", "surface-term", "radii");

  private ForceFieldSection() {}

  /** Reads the keys, given whether the topology has radii of its own for implicit solvent. */
  static MoleculeSettings read(Section section, boolean ownRadii) {
    return new MoleculeSettings(
        section.read("constraints", value -> value.choice(RigidBonds.class), RigidBonds.H_BONDS),
        solvent(section, ownRadii),
        cutoff(section),
        section.read("minimise", Value::flag, true),
        section.read("vectorise", value -> value.choice(Vectorise.class), Vectorise.WALKERS));
  }

  private static Optional<ImplicitSolvent> solvent(Section section, boolean ownRadii) {
    Optional<ImplicitSolvent> usual =
        section.read("solvent", value -> value.choice(Solvent.class), Solvent.VACUUM).usual();
    for (String key : SOLVENT_KEYS) {
      if (usual.isEmpty() && section.has(key)) {
        throw section.error(key, "this needs an implicit solvent. Set solvent to obc2 or gbn2.");
      }
    }
    return usual.map(
        model ->
            new ImplicitSolvent(
                model.kind(),
                radii(section, model.radii(), ownRadii),
                section.read("salt", ForceFieldSection::salt, model.salt()),
                section.read("surface-term", Value::flag, model.surfaceTerm())));
  }

  private static Radii radii(Section section, Radii usual, boolean ownRadii) {
    Radii fallback = usual == Radii.FILE && !ownRadii ? Radii.MBONDI2 : usual;
    Radii radii = section.read("radii", value -> value.choice(Radii.class), fallback);
    if (radii == Radii.FILE && !ownRadii) {
      throw section.error(
          "radii", "the topology has no radii of its own. Choose mbondi2 or mbondi3.");
    }
    return radii;
  }

  private static double salt(Value value) {
    double most = ImplicitSolvent.MAX_SALT;
    return value.number("0 to " + Math.round(most) + " mol/L", salt -> salt >= 0 && salt <= most);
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
