package isst.model.expression;

import isst.input.InputException;
import isst.model.Model;
import isst.model.Observable;
import isst.model.ObservableNames;
import isst.model.expression.Symbols.Definition;
import isst.model.expression.Symbols.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Collects the parts of an {@link ExpressionModel}, in any order. Every method throws {@link
 * InputException} for bad input, with a message that starts with the label of the part at fault.
 */
public final class ExpressionBuilder {
  /** Arrays' elements are observables if the model has no more than this many of them. */
  private static final int MOST_OBSERVED_ELEMENTS = 64;

  private final List<Coordinate> coordinates = new ArrayList<>();
  private final List<Consumer<Symbols>> declarations = new ArrayList<>();
  private final List<Map.Entry<String, Formula>> observables = new ArrayList<>();
  private final Formula energy;
  private @Nullable Formula untempered;
  private int dimension;

  ExpressionBuilder(Formula energy) {
    this.energy = energy;
  }

  /** Adds a coordinate, or an array of them, after those added so far. */
  public ExpressionBuilder coordinate(Coordinate coordinate) {
    if (dimension + coordinate.length() > Model.MAX_DIMENSION) {
      throw new InputException(
          coordinate.label + ": a model may have at most " + Model.MAX_DIMENSION + " coordinates.");
    }
    dimension += coordinate.length();
    coordinates.add(coordinate);
    return this;
  }

  /** Names a number. */
  public ExpressionBuilder parameter(String label, String name, double value) {
    return parameter(label, name, false, new double[] {value});
  }

  /** Names an array of numbers, such as data. */
  public ExpressionBuilder parameter(String label, String name, double[] values) {
    return parameter(label, name, true, values.clone());
  }

  private ExpressionBuilder parameter(String label, String name, boolean isArray, double[] values) {
    if (values.length == 0 || !Arrays.stream(values).allMatch(Double::isFinite)) {
      throw new InputException(label + ": a parameter needs one or more finite numbers.");
    }
    Variable variable = new Variable(isArray, values.length, i -> Node.constant(values[i]));
    declarations.add(symbols -> symbols.declare(label, name, variable));
    return this;
  }

  /** Names a sub-expression. The signature is a name, or one with arguments like "r2(i, j)". */
  public ExpressionBuilder definition(String signature, Formula formula) {
    declarations.add(symbols -> symbols.define(signature, formula));
    return this;
  }

  /** Sets the untempered part U. */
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
      throw new InputException(energy.label() + ": the model needs at least one coordinate.");
    }
    Graph graph = new Graph(dimension);
    Symbols symbols = new Symbols();
    ObservableNames claimed = new ObservableNames();
    Map<String, Node> observed = declareCoordinates(graph, symbols, claimed);
    declarations.forEach(declaration -> declaration.accept(symbols));
    Definition v = Definition.of(energy);
    symbols.offer(Observable.ENERGY, v);
    Definition u = Definition.of(untempered == null ? new Formula("", "0") : untempered);
    symbols.offer("untempered", u);
    Map<String, Definition> named = new LinkedHashMap<>();
    for (Map.Entry<String, Formula> observable : observables) {
      claimed.claim(observable.getValue().label(), observable.getKey());
      named.put(observable.getKey(), Definition.of(observable.getValue()));
    }
    named.forEach(symbols::offer);

    Expander expander = new Expander(graph, symbols);
    Node valueOfV = expander.expand(v);
    Node valueOfU = expander.expand(u);
    PeriodCheck periods = new PeriodCheck(graph, coordinates);
    periods.check(valueOfV, v.formula());
    periods.check(valueOfU, u.formula());
    named.forEach((name, definition) -> observed.put(name, expander.expand(definition)));
    List<List<Node>> forces =
        List.of(
            List.of(valueOfV),
            gradient(graph, valueOfV, energy),
            List.of(valueOfU),
            untempered == null ? List.of() : gradient(graph, valueOfU, untempered));
    return new ExpressionModel(
        List.copyOf(coordinates),
        observed.keySet().stream().map(Observable::new).toList(),
        untempered != null,
        new Tape(graph, forces),
        new Tape(graph, List.of(List.copyOf(observed.values()))));
  }

  /** Declares the coordinates, and returns those that are observables. */
  private Map<String, Node> declareCoordinates(
      Graph graph, Symbols symbols, ObservableNames claimed) {
    int elements = coordinates.stream().filter(c -> c.isArray).mapToInt(Coordinate::length).sum();
    Map<String, Node> observed = new LinkedHashMap<>();
    int next = 0;
    for (Coordinate coordinate : coordinates) {
      int first = next;
      next += coordinate.length();
      symbols.declare(
          coordinate.label,
          coordinate.name,
          new Variable(coordinate.isArray, coordinate.length(), i -> graph.node(first + i)));
      if (!coordinate.isArray || elements <= MOST_OBSERVED_ELEMENTS) {
        for (int i = 0; i < coordinate.length(); i++) {
          String name = coordinate.name + (coordinate.isArray ? "_" + i : "");
          claimed.claim(coordinate.label, name);
          observed.put(name, graph.node(first + i));
        }
      }
    }
    return observed;
  }

  private static List<Node> gradient(Graph graph, Node value, Formula formula) {
    try {
      return Gradient.of(graph, value);
    } catch (Limits.Exceeded tooLarge) {
      throw formula.error(0, tooLarge.reason);
    }
  }
}
