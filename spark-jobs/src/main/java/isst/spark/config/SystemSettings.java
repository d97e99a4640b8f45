package isst.spark.config;

import isst.input.InputFiles;
import isst.input.Text;
import isst.model.CurieWeiss;
import isst.model.Harmonic;
import isst.model.Model;
import java.util.Arrays;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * The section {@code system}, read.
 *
 * @param timeStep one that is safe for this system, if any is known
 * @param settings every setting that was used
 */
record SystemSettings(Model model, OptionalDouble timeStep, Map<String, Object> settings) {
  private enum Type {
    HARMONIC,
    CURIE_WEISS,
    MOLECULE,
    EXPRESSION,
    CLASS
  }

  /** The paper's time step, for motion whose fastest frequency is about one. */
  private static final double TIME_STEP = 0.1;

  static SystemSettings read(Section section, InputFiles files) {
    if (!section.has("type")) {
      Text.nearest("type", section.keys())
          .ifPresent(
              key -> {
                throw section.error(key, "unknown key. Did you mean 'type'?");
              });
    }
    return switch (section.read("type", value -> value.choice(Type.class))) {
      case HARMONIC -> harmonic(section);
      case CURIE_WEISS -> curieWeiss(section);
      case MOLECULE -> MoleculeSection.read(section, files);
      case EXPRESSION -> of(section, FormulaSettings.model(section), OptionalDouble.empty());
      case CLASS -> of(section, ClassSettings.model(section), OptionalDouble.empty());
    };
  }

  static SystemSettings of(Section section, Model model, OptionalDouble timeStep) {
    return new SystemSettings(model, timeStep, section.resolved());
  }

  private static SystemSettings harmonic(Section section) {
    section.allow("type", "dimensions", "stiffness", "offset");
    boolean listed = section.has("stiffness") && section.get("stiffness").isList();
    int usual = listed ? section.get("stiffness").items().size() : 1;
    int dimensions =
        section.read("dimensions", value -> value.intCount(1, Model.MAX_DIMENSION), usual);
    double[] stiffness = new double[dimensions];
    if (listed) {
      stiffness =
          section.read(
              "stiffness", list -> list.items().stream().mapToDouble(Value::positive).toArray());
      if (stiffness.length != dimensions || dimensions == 0 || dimensions > Model.MAX_DIMENSION) {
        throw section
            .get("stiffness")
            .expected("one number, or a list with one for each dimension");
      }
    } else {
      Arrays.fill(stiffness, section.read("stiffness", Value::positive, 1.0));
    }
    double offset = section.read("offset", Value::number, 0.0);
    double stiffest = Arrays.stream(stiffness).max().orElseThrow();
    return of(
        section,
        new Harmonic(stiffness, offset),
        OptionalDouble.of(TIME_STEP / Math.sqrt(stiffest)));
  }

  private static SystemSettings curieWeiss(Section section) {
    section.allow("type", "spins", "field");
    int spins = section.read("spins", value -> value.intCount(1, Model.MAX_DIMENSION));
    double field = section.read("field", Value::number, 0.0);
    double timeStep = TIME_STEP / Math.sqrt(Math.max(1, Math.abs(field)));
    return of(section, new CurieWeiss(spins, field), OptionalDouble.of(timeStep));
  }
}
