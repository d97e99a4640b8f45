package isst.model.expression;

import isst.model.Lazy;
import isst.model.Observable;
import isst.model.ObservableNames;
import isst.model.Steerable;
import isst.model.Trait;
import isst.model.compiler.Program;
import isst.model.expression.Symbols.Definition;
import isst.model.graph.Gradient;
import isst.model.graph.Graph;
import isst.model.graph.Node;
import isst.model.graph.Op;
import isst.model.graph.TooLarge;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns a model's formulas into one graph, and that into the model. Used once. */
final class ModelCompiler {
  /** Arrays' elements are observables if the model has no more than this many of them. */
  private static final int MOST_OBSERVED_ELEMENTS = 64;

  private final ModelSource source;
  private final Graph graph;
  private final Symbols symbols = new Symbols();
  private final Expander expander;
  private final Coordinates coordinates;
  private final Definition energy;
  private final Definition untempered;
  private final boolean observesArrays;
  private final List<String> observableNames = new ArrayList<>();
  private final Map<String, Definition> observables = new LinkedHashMap<>();

  ModelCompiler(ModelSource source, int inputs, Unrolling unrolling) {
    this.source = source;
    graph = new Graph(inputs);
    expander = new Expander(graph, symbols, unrolling);
    coordinates = new Coordinates(graph, source.coordinates(), expander::expand);
    observesArrays =
        source.coordinates().stream().filter(c -> c.isArray).mapToInt(Coordinate::length).sum()
            <= MOST_OBSERVED_ELEMENTS;
    Definition tempered = Definition.of(source.tempered());
    energy = source.isLikelihood() ? tempered.negated() : tempered;
    untempered =
        Definition.of(source.untempered() == null ? new Formula("", "0") : source.untempered());
  }

  ExpressionModel compile() {
    try {
      return expand();
    } catch (TooLarge tooLarge) {
      throw energy.formula().locate(tooLarge, 0);
    }
  }

  /** Returns an observable as the program of its gradient, if it has one. */
  Optional<ExpressionModel.Differentiated> differentiate(int observable) {
    declareNames();
    List<Marginal> marginals = coordinates.expand();
    Node value = observed(marginals).get(observable);
    Optional<Steerable.Circle> circle =
        marginals.stream()
            .filter(marginal -> isElementOf(marginal, value))
            .flatMap(marginal -> Stream.ofNullable(marginal.coordinate.period))
            .map(range -> new Steerable.Circle(range.low(), range.high() - range.low()))
            .findAny()
            .or(() -> FormulaVariable.circleOf(value));
    return FormulaVariable.programOf(value, Gradient.of(graph, value))
        .map(program -> new ExpressionModel.Differentiated(program, circle));
  }

  /**
   * Returns the programs of the values. The inputs after the coordinates are slopes along those.
   */
  CoordinateValues.Programs values() {
    declareNames();
    List<Node> values = new ArrayList<>();
    List<Node> terms = new ArrayList<>();
    for (Marginal marginal : coordinates.expand()) {
      for (int i = 0; i < marginal.coordinate.length(); i++) {
        terms.add(
            graph.multiply(graph.node(source.dimension() + values.size()), marginal.value(i)));
        values.add(marginal.value(i));
      }
    }
    List<Node> gradient = Gradient.of(graph, graph.sum(terms)).subList(0, values.size());
    return new CoordinateValues.Programs(
        Program.of(List.of(values)), Program.of(List.of(gradient)));
  }

  private static boolean isElementOf(Marginal marginal, Node value) {
    return IntStream.range(0, marginal.coordinate.length())
        .anyMatch(i -> marginal.value(i).equals(value));
  }

  private List<Node> observed(List<Marginal> marginals) {
    List<Node> observed = new ArrayList<>();
    for (Marginal marginal : marginals) {
      for (int i = 0; i < observedElements(marginal.coordinate); i++) {
        observed.add(marginal.value(i));
      }
    }
    observables.values().forEach(definition -> observed.add(expander.expand(definition)));
    return observed;
  }

  private ExpressionModel expand() {
    declareNames();
    expander.checkNames();
    List<Marginal> marginals = coordinates.expand();
    Node v = expander.expand(energy);
    Node written = expander.expand(untempered);
    PeriodCheck periods = new PeriodCheck(graph.inputs(), source.coordinates());
    periods.check(v, energy.formula());
    periods.check(written, untempered.formula());
    List<Node> observed = observed(marginals);
    Node u =
        source.isBayesian() ? graph.intern(graph.add(written, coordinates.untempered())) : written;
    boolean hasUntemperedPart = source.untempered() != null || !u.is(0);
    Formula blamedForU = source.untempered() == null ? energy.formula() : untempered.formula();
    List<List<Node>> forces =
        List.of(
            List.of(v),
            gradient(v, energy.formula()),
            List.of(u),
            hasUntemperedPart ? gradient(u, blamedForU) : List.of());
    return new ExpressionModel(
        source,
        observableNames.stream().map(Observable::new).toList(),
        traits(written),
        new ExpressionModel.Untempered(
            hasUntemperedPart,
            source.isBayesian() && source.untempered() == null && coordinates.areNormalised(),
            coordinates.prior(),
            new Lazy<>(coordinates.improperCoordinate(written, u))),
        new Lazy<>(() -> Program.of(forces)),
        new Lazy<>(() -> Program.of(List.of(observed))));
  }

  /** Names that come later give way to those that come earlier. */
  private void declareNames() {
    coordinates.declare(symbols);
    ObservableNames claimed = new ObservableNames();
    for (Coordinate coordinate : source.coordinates()) {
      for (int i = 0; i < observedElements(coordinate); i++) {
        String name = coordinate.name + (coordinate.isArray ? "_" + i : "");
        claimed.claim(coordinate.label, name);
        observableNames.add(name);
      }
    }
    source.declarations().forEach(declaration -> declaration.accept(symbols));
    if (source.data() != null) {
      symbols.offerColumns(source.data());
    }
    if (!source.isSupplied()) {
      symbols.offer(Observable.ENERGY, energy);
    }
    symbols.offer("untempered", untempered);
    for (Map.Entry<String, Formula> observable : source.observables()) {
      claimed.claim(observable.getValue().label(), observable.getKey());
      observableNames.add(observable.getKey());
      observables.put(observable.getKey(), Definition.of(observable.getValue()));
    }
    observables.forEach(symbols::offer);
  }

  private int observedElements(Coordinate coordinate) {
    return !coordinate.isArray || observesArrays ? coordinate.length() : 0;
  }

  private Set<Trait> traits(Node written) {
    Set<Trait> traits = EnumSet.noneOf(Trait.class);
    if (source.isLikelihood()) {
      traits.add(Trait.LIKELIHOOD);
    }
    if (Graph.reachableFrom(List.of(written)).stream().anyMatch(ModelCompiler::isSoftWall)) {
      traits.add(Trait.SOFT_WALL);
    }
    return Set.copyOf(traits);
  }

  /** Whether a node is the square of max(0, x) or of min(0, x). */
  private static boolean isSoftWall(Node node) {
    if (node.op != Op.MULTIPLY || !node.operands[0].equals(node.operands[1])) {
      return false;
    }
    Node base = node.operands[0];
    return (base.op == Op.MAX || base.op == Op.MIN)
        && (base.operands[0].is(0) || base.operands[1].is(0));
  }

  private List<Node> gradient(Node value, Formula formula) {
    try {
      return Gradient.of(graph, value);
    } catch (TooLarge tooLarge) {
      throw formula.locate(tooLarge, 0);
    }
  }
}
