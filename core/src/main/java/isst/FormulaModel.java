package isst;

import static java.util.Objects.requireNonNull;

import isst.input.DataTable;
import isst.input.InputException;
import isst.input.Text;
import isst.model.Model;
import isst.model.ObservableNames;
import isst.model.expression.ExpressionBuilder;
import isst.model.expression.ExpressionModel;
import isst.model.expression.Formula;
import isst.model.expression.Generated;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A model written as formulas, like a configuration's {@code system.type = expression}.
 *
 * <pre>{@code
 * FormulaModel model =
 *     FormulaModel.logLikelihood("sum(i, 0, rows - 1, normal_lpdf(y[i], mu, 1))")
 *         .coordinate(Coordinate.named("mu").prior("normal(0, 10)"))
 *         .data("y", 1.2, 0.7, 2.1);
 * Results results = Ensemble.of(model).steps(2_000).run();
 * }</pre>
 *
 * <p>Each setter changes this object and returns it. A second call with the same name replaces the
 * first, and the order of the calls changes no result. Bad input throws an {@link InputException}
 * that names the setter, either at once or in {@link Ensemble#run}.
 */
public final class FormulaModel {
  private final Supplier<ExpressionBuilder> builders;

  // These are sorted by name, as a configuration's keys are, so that both give the same numbers.
  private final Map<String, Coordinate> coordinates = new TreeMap<>();
  private final Map<String, Consumer<ExpressionBuilder>> parameters = new TreeMap<>();
  private final Map<String, Formula> definitions = new TreeMap<>();
  private final Map<String, Formula> observables = new TreeMap<>();
  private final Map<String, double[]> columns = new TreeMap<>();
  private final Map<String, List<String>> matrices = new TreeMap<>();
  private final Map<String, Generated> generated = new TreeMap<>();
  private @Nullable Formula untempered;

  private FormulaModel(Supplier<ExpressionBuilder> builders) {
    this.builders = builders;
  }

  /** Starts from the formula of V, the energy that is tempered. */
  public static FormulaModel energy(String formula) {
    Formula energy = formula("energy", formula);
    return new FormulaModel(() -> ExpressionModel.builder(energy));
  }

  /**
   * Starts from a log-likelihood, which is −V. With a prior on each coordinate it has an evidence.
   */
  public static FormulaModel logLikelihood(String formula) {
    Formula logLikelihood = formula("logLikelihood", formula);
    return new FormulaModel(() -> ExpressionModel.ofLikelihood(logLikelihood));
  }

  /** Adds a coordinate, or an array of them. */
  public FormulaModel coordinate(Coordinate coordinate) {
    coordinates.put(coordinate.name, coordinate);
    return this;
  }

  /** Names a number. */
  public FormulaModel parameter(String name, double value) {
    parameters.put(name, builder -> builder.parameter(label("parameter", name), name, value));
    return this;
  }

  /** Names an array of numbers. */
  public FormulaModel parameter(String name, double[] values) {
    double[] copy = values.clone();
    parameters.put(name, builder -> builder.parameter(label("parameter", name), name, copy));
    return this;
  }

  /**
   * Adds a column of data. All columns have the same length, which formulas know as {@code rows}.
   * NaN is a missing value.
   */
  public FormulaModel data(String name, double... values) {
    String label = label("data", name);
    ObservableNames.requireWellFormed(label, name);
    if (values.length == 0 || Arrays.stream(values).anyMatch(Double::isInfinite)) {
      throw new InputException(
          label + ": a column needs one or more numbers, none of them infinite.");
    }
    columns.put(name, values.clone());
    return this;
  }

  /** Names some columns of the data, side by side, for use as in {@code dot(X[i], b)}. */
  public FormulaModel matrix(String name, String... columnNames) {
    matrices.put(name, List.of(columnNames));
    return this;
  }

  /** Names a formula for use in others. The signature may have arguments, as in "r2(i, j)". */
  public FormulaModel definition(String signature, String formula) {
    definitions.put(signature, formula(label("definition", signature), formula));
    return this;
  }

  /** Adds a quantity to measure, beside the coordinates. */
  public FormulaModel observable(String name, String formula) {
    observables.put(name, formula(label("observable", name), formula));
    return this;
  }

  /**
   * Adds a quantity that is computed for the draws alone, and may use random numbers. It is among
   * the {@link Results#elements}.
   */
  public FormulaModel generated(String name, String formula) {
    generated.put(
        name, new Generated(name, Optional.empty(), formula(label("generated", name), formula)));
    return this;
  }

  /**
   * Adds an array that is computed for the draws alone.
   *
   * @param length a formula of constants, such as "rows" or "10"
   * @param formula that of element {@code i}, such as "normal_rng(a + b * age[i], sigma)"
   */
  public FormulaModel generated(String name, String length, String formula) {
    String label = label("generated", name);
    Optional<Formula> count = Optional.of(formula(label + ": length", length));
    generated.put(name, new Generated(name, count, formula(label, formula)));
    return this;
  }

  /** Sets an energy that is not tempered. It is added to that of the coordinates' priors. */
  public FormulaModel untempered(String formula) {
    untempered = formula("untempered", formula);
    return this;
  }

  Model compile() {
    ExpressionBuilder builder = builders.get();
    if (columns.values().stream().map(column -> column.length).distinct().count() > 1) {
      Map<String, Integer> lengths = new TreeMap<>();
      columns.forEach((name, column) -> lengths.put(name, column.length));
      throw new InputException("data: expected columns of one length, not " + lengths + ".");
    } else if (!columns.isEmpty()) {
      builder.data(new DataTable("data", columns));
    }
    coordinates.values().forEach(coordinate -> builder.coordinate(coordinate.build()));
    parameters.values().forEach(parameter -> parameter.accept(builder));
    matrices.forEach((name, names) -> builder.matrix(label("matrix", name), name, names));
    definitions.forEach(builder::definition);
    observables.forEach(builder::observable);
    ExpressionModel model = (untempered == null ? builder : builder.untempered(untempered)).build();
    return generated.isEmpty() ? model : model.generating(List.copyOf(generated.values()));
  }

  /** Returns the prefix of an error about a named part, such as "parameter 'k'". */
  static String label(String setter, String name) {
    return setter + " " + Text.quote(requireNonNull(name, setter));
  }

  static Formula formula(String label, String text) {
    return new Formula(label, requireNonNull(text, label));
  }
}
