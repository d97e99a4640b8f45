package isst.spark.config;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The keys that every kind of system shares. */
final class Keys {
  static final List<String> TOP =
      List.of(
          "system", "tempering", "dynamics", "run", "observe", "samples", "convergence", "sweep");
  static final List<String> TEMPERING =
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
          "estimator");
  static final List<String> DYNAMICS = List.of("time-step", "friction", "reference-beta");
  static final List<String> RUN = List.of("walkers", "steps", "warm-up", "seed", "until");
  static final List<String> OBSERVE =
      List.of(
          "beta",
          "temperature",
          "every",
          "formulas",
          "histograms",
          "energy-range",
          "energy-bins",
          "exact");

  private Keys() {}

  /** Returns the full name of a key that was put in the wrong section. */
  static Optional<String> homeOf(String key) {
    Map<String, List<String>> sections =
        new TreeMap<>(
            Map.of("tempering", TEMPERING, "dynamics", DYNAMICS, "run", RUN, "observe", OBSERVE));
    return sections.entrySet().stream()
        .filter(section -> section.getValue().contains(key))
        .map(Map.Entry::getKey)
        .reduce((earlier, later) -> later)
        .map(section -> section + "." + key);
  }
}
