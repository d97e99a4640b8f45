package isst.spark.config;

import isst.model.Units;
import java.util.Arrays;
import java.util.List;

/** Reads {@code beta}, or {@code temperature} in its place, from a section. */
record Temperatures(Section section, Units units) {
  private static final String BETA = "beta";
  private static final String TEMPERATURE = "temperature";

  /** The key that is given, or else the usual one for these units. */
  String key() {
    if (section.has(BETA) && section.has(TEMPERATURE)) {
      throw section.error(TEMPERATURE, "give either beta or temperature, not both.");
    }
    return section.has(TEMPERATURE) || (!section.has(BETA) && units == Units.MOLECULAR)
        ? TEMPERATURE
        : BETA;
  }

  /** Returns the β, in rising order and each once. */
  double[] read() {
    boolean asBeta = key().equals(BETA);
    double[] given =
        section.read(
            key(),
            value ->
                value.items().stream()
                    .mapToDouble(asBeta ? Value::nonNegative : Value::positive)
                    .sorted()
                    .distinct()
                    .toArray());
    return asBeta ? given : Arrays.stream(given).map(units::betaAt).sorted().toArray();
  }

  /** Records β that were not given, as temperatures for a molecule if those give the same β. */
  void record(double[] betas) {
    double[] temperatures = Arrays.stream(betas).map(units::temperatureAt).toArray();
    boolean exact = Arrays.equals(betas, Arrays.stream(temperatures).map(units::betaAt).toArray());
    section.resolved().keySet().removeAll(List.of(BETA, TEMPERATURE));
    if (units == Units.MOLECULAR && exact) {
      section.record(TEMPERATURE, Arrays.stream(temperatures).sorted().toArray());
    } else {
      section.record(BETA, betas);
    }
  }
}
