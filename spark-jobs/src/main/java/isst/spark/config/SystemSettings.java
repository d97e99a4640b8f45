package isst.spark.config;

import isst.external.Solute;
import isst.input.InputFiles;
import isst.input.Text;
import isst.model.CurieWeiss;
import isst.model.Harmonic;
import isst.model.Model;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;

/** The section {@code system}: its model, and every setting that was used. */
record SystemSettings(Model model, Map<String, Object> settings) {
  private enum Type {
    HARMONIC,
    CURIE_WEISS,
    MOLECULE,
    EXPRESSION,
    CLASS,
    IPI,
    OPENMM,
    PYTHON,
    STAN
  }

  static SystemSettings read(Section section, Optional<Solute> solute, InputFiles files) {
    if (!section.has("type")) {
      Text.nearest("type", section.keys())
          .ifPresent(
              key -> {
                throw section.error(key, "unknown key. Did you mean 'type'?");
              });
    }
    Model model =
        switch (section.read("type", value -> value.choice(Type.class))) {
          case HARMONIC -> harmonic(section);
          case CURIE_WEISS -> curieWeiss(section);
          case MOLECULE -> MoleculeSection.read(section, files);
          case EXPRESSION -> FormulaSettings.model(section, files);
          case CLASS -> ClassSettings.model(section);
          case IPI -> IpiSection.read(section, files);
          case OPENMM -> OpenMmSection.read(section, solute, files);
          case PYTHON -> PythonSection.read(section, files);
          case STAN -> StanSection.read(section, files);
        };
    return new SystemSettings(model, section.resolved());
  }

  private static Model harmonic(Section section) {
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
    return new Harmonic(stiffness, section.read("offset", Value::number, 0.0));
  }

  private static Model curieWeiss(Section section) {
    section.allow("type", "spins", "field");
    int spins = section.read("spins", value -> value.intCount(1, Model.MAX_DIMENSION));
    return new CurieWeiss(spins, section.read("field", Value::number, 0.0));
  }
}
