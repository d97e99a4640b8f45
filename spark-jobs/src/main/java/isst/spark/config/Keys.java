package isst.spark.config;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The keys that every kind of system shares. */
final class Keys {
  static final List<String> TOP =
      List.of(
          "system", "tempering", "dynamics", "run", "observe", "samples", "convergence", "sweep");
  private static final Map<String, List<String>> SECTIONS =
      new TreeMap<>(
          Map.of(
              "tempering",
                  List.of(
                      "method",
                      "beta",
                      "temperature",
                      "nodes",
                      "ladder",
                      "lowest-beta",
                      "learning",
                      "weights",
                      "tau",
                      "alpha",
                      "estimator",
                      "along",
                      "ceiling",
                      "solute"),
              "dynamics", List.of("integrator", "time-step", "friction", "reference-beta"),
              "run", List.of("walkers", "steps", "warm-up", "seed", "until"),
              "observe",
                  List.of(
                      "beta",
                      "temperature",
                      "every",
                      "draws",
                      "formulas",
                      "histograms",
                      "energy-range",
                      "energy-bins",
                      "exact")));

  private Keys() {}

  static List<String> of(String section) {
    return requireNonNull(SECTIONS.get(section));
  }

  /** Refuses a key that its section does not have. */
  static void refuseUnknown(Section root) {
    SECTIONS.forEach((name, keys) -> root.section(name).allow(keys));
    root.optionalSection("samples").ifPresent(section -> section.allow("every", "frames"));
    root.optionalSection("convergence")
        .ifPresent(section -> section.allow("reference", "group-size"));
    root.section("run")
        .optionalSection("until")
        .ifPresent(section -> section.allow("quantity", "error", "beta", "temperature"));
  }

  /** Returns the full name of a key that was put in the wrong section. */
  static Optional<String> homeOf(String key) {
    return SECTIONS.entrySet().stream()
        .filter(section -> section.getValue().contains(key))
        .map(Map.Entry::getKey)
        .reduce((earlier, later) -> later)
        .map(section -> section + "." + key);
  }
}
