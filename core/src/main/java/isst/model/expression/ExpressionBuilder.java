package isst.model.expression;

import isst.input.DataTable;
import isst.input.InputException;
import isst.model.Model;
import isst.model.expression.Symbols.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Collects the declarations of an {@link ExpressionModel}, in any order. Every method throws {@link
 * InputException} for bad input, with a message that starts with the faulty declaration's label.
 */
public final class ExpressionBuilder {
  private final List<Coordinate> coordinates = new ArrayList<>();
  private final List<Consumer<Symbols>> declarations = new ArrayList<>();
  private final List<Map.Entry<String, Formula>> observables = new ArrayList<>();
  private final List<Consumer<Symbols>> matrices = new ArrayList<>();
  private final Map<String, String> labels = new HashMap<>();
  private final Formula tempered;
  private final boolean isLikelihood;
  private final boolean hasExternalEnergy;
  private @Nullable Formula untempered;
  private @Nullable DataTable data;
  private int dimension;

  ExpressionBuilder(Formula tempered, boolean isLikelihood, boolean hasExternalEnergy) {
    this.hasExternalEnergy = hasExternalEnergy;
    this.tempered = tempered;
    this.isLikelihood = isLikelihood;
  }

  /** Adds a coordinate, or an array of them, after those added so far. */
  public ExpressionBuilder coordinate(Coordinate coordinate) {
    if (dimension + coordinate.length() > Model.MAX_DIMENSION) {
      throw new InputException(
          coordinate.label + ": a model may have at most " + Model.MAX_DIMENSION + " coordinates.");
    } else if (hasExternalEnergy && coordinate.priorSpec.isInteger()) {
      throw new InputException(
          coordinate.label + ": only a model of formulas can have an integer coordinate.");
    }
    dimension += coordinate.length();
    coordinates.add(coordinate.checked());
    return this;
  }

  /** Declares a named constant. */
  public ExpressionBuilder parameter(String label, String name, double value) {
    return parameter(label, name, false, new double[] {value});
  }

  /** Declares a named array of constants. */
  public ExpressionBuilder parameter(String label, String name, double[] values) {
    return parameter(label, name, true, values.clone());
  }

  private ExpressionBuilder parameter(String label, String name, boolean isArray, double[] values) {
    if (values.length == 0 || !Arrays.stream(values).allMatch(Double::isFinite)) {
      throw new InputException(label + ": a parameter needs one or more finite numbers.");
    }
    Variable variable = Variable.fixed(isArray, values.length, i -> values[i]);
    declarations.add(symbols -> symbols.declare(label, name, variable));
    return this;
  }

  /** Declares each column of a table as an array, and {@code rows} as the number of rows. */
  public ExpressionBuilder data(DataTable table) {
    data = table;
    return this;
  }

  /** Names some columns side by side. A name that ends in * is all that begin with the rest. */
  public ExpressionBuilder matrix(String label, String name, List<String> columns) {
    List<String> own = List.copyOf(columns);
    matrices.add(symbols -> symbols.declareMatrix(label, name, own));
    return this;
  }

  /**
   * Evaluates an array's length from the data, parameters and definitions that are known so far.
   */
  public Length length(Formula formula) {
    return source().length(formula, Model.MAX_DIMENSION);
  }

  /** Gives labels to the elements of an array, if its length has any. */
  public ExpressionBuilder label(String array, Length length) {
    labels.putAll(length.byColumn(array));
    return this;
  }

  /** Names a sub-expression. The signature is a name, or one with arguments like "r2(i, j)". */
  public ExpressionBuilder definition(String signature, Formula formula) {
    declarations.add(symbols -> symbols.define(signature, formula));
    return this;
  }

  /** Sets a formula to add to the untempered energy U, besides the coordinates' priors. */
  public ExpressionBuilder untempered(Formula formula) {
    untempered = formula;
    return this;
  }

  /** Adds an observable, after the coordinates and those added so far. */
  public ExpressionBuilder observable(String name, Formula formula) {
    observables.add(Map.entry(name, formula));
    return this;
  }

  /** Checks, expands and differentiates the formulas. */
  public ExpressionModel build() {
    if (coordinates.isEmpty()) {
      throw new InputException(tempered.label() + ": the model needs at least one coordinate.");
    }
    return source().compile(ModelCompiler::compile);
  }

  private ModelSource source() {
    List<Consumer<Symbols>> all = new ArrayList<>(declarations);
    DataTable table = data;
    if (table != null) {
      all.add(symbols -> symbols.declareColumns(table));
    }
    all.addAll(matrices);
    return new ModelSource(
        List.copyOf(coordinates),
        List.copyOf(all),
        data != null,
        tempered,
        isLikelihood,
        hasExternalEnergy,
        untempered,
        List.copyOf(observables),
        Map.copyOf(labels));
  }
}
