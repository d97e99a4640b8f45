package isst.spark.config;

import isst.experiment.Experiment;
import isst.model.Model;
import isst.model.Observable;
import isst.model.expression.Coordinate;
import isst.model.expression.DerivedColumns;
import isst.model.expression.DerivedModel;
import isst.model.expression.ExpressionBuilder;
import isst.model.expression.ExpressionModel;
import isst.model.expression.Formula;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads a system of type expression, and the formulas under {@code observe}. */
final class FormulaSettings {
  private FormulaSettings() {}

  static Model model(Section section) {
    section.allow(
        "type", "coordinates", "parameters", "definitions", "energy", "untempered", "observables");
    ExpressionBuilder builder = ExpressionModel.builder(formula(section, "energy"));
    Section coordinates = section.section("coordinates");
    if (coordinates.keys().isEmpty()) {
      throw section.error(
          "coordinates", "name at least one coordinate and its start, as in { x = 0 }.");
    }
    coordinates.keys().forEach(name -> builder.coordinate(coordinate(coordinates, name)));
    Section parameters = section.section("parameters");
    for (String name : parameters.keys()) {
      Value value = parameters.get(name);
      if (value.isList()) {
        double[] numbers = parameters.read(name, Value::numbers);
        builder.parameter(value.label(), name, numbers);
      } else {
        double number = parameters.read(name, Value::number);
        builder.parameter(value.label(), name, number);
      }
    }
    formulas(section.section("definitions")).forEach(builder::definition);
    formulas(section.section("observables")).forEach(builder::observable);
    if (section.has("untempered")) {
      builder.untempered(formula(section, "untempered"));
    }
    return builder.build();
  }

  /** Returns a model with the observables that {@code observe.formulas} adds, if it adds any. */
  static Model withFormulas(Model model, Section observe) {
    Map<String, Formula> formulas = formulas(observe.section("formulas"));
    List<String> columns = Experiment.columnsOf(model).stream().map(Observable::name).toList();
    return formulas.isEmpty()
        ? model
        : new DerivedModel(model, new DerivedColumns(columns, formulas));
  }

  private static Map<String, Formula> formulas(Section section) {
    Map<String, Formula> formulas = new LinkedHashMap<>();
    section.keys().forEach(name -> formulas.put(name, formula(section, name)));
    return formulas;
  }

  private static Formula formula(Section section, String key) {
    return new Formula(section.get(key).label(), section.read(key, Value::text));
  }

  private static Coordinate coordinate(Section coordinates, String name) {
    Value value = coordinates.get(name);
    if (!value.isObject()) {
      return starting(coordinates, name, name);
    }
    Section section =
        coordinates.section(name).allow("start", "length", "uniform", "normal", "mass", "periodic");
    Coordinate coordinate;
    if (section.has("length")) {
      int length = section.read("length", given -> given.intCount(1, Model.MAX_DIMENSION));
      coordinate =
          Coordinate.array(value.label(), name, length, section.read("start", Value::number, 0.0));
    } else {
      coordinate =
          section.has("start")
              ? starting(section, "start", name)
              : Coordinate.scalar(value.label(), name, 0);
    }
    if (section.has("uniform") && section.has("normal")) {
      throw section.error("normal", "give either uniform or normal, not both.");
    } else if (section.has("uniform")) {
      double[] range = section.read("uniform", given -> given.range(Value::number));
      coordinate = coordinate.uniformStart(range[0], range[1]);
    } else if (section.has("normal")) {
      coordinate = coordinate.normalStart(section.read("normal", Value::nonNegative));
    }
    if (section.has("periodic")
        && (section.get("periodic").isList() || section.get("periodic").flag())) {
      double[] range =
          section.read(
              "periodic",
              given ->
                  given.isList() ? given.range(Value::number) : new double[] {-Math.PI, Math.PI});
      coordinate = coordinate.periodic(range[0], range[1]);
    }
    return coordinate.mass(section.read("mass", Value::positive, 1.0));
  }

  private static Coordinate starting(Section section, String key, String name) {
    Value value = section.get(key);
    return value.isList()
        ? Coordinate.array(value.label(), name, section.read(key, Value::numbers))
        : Coordinate.scalar(value.label(), name, section.read(key, Value::number));
  }
}
