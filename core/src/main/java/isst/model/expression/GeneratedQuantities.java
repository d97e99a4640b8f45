package isst.model.expression;

import isst.input.Column;
import isst.model.Generator;
import isst.model.Lazy;
import isst.model.Model;
import isst.model.expression.Symbols.Definition;
import isst.model.expression.Symbols.Variable;
import isst.model.graph.Domain;
import isst.model.graph.Node;
import isst.model.graph.ScalarProgram;
import isst.model.graph.Tables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Expands generated quantities, in a graph whose inputs are a draw's coordinates. */
final class GeneratedQuantities {
  private static final int MAX_COLUMNS = Model.MAX_DIMENSION;

  /** An array with this ending predicts the column of the data that has the rest of its name. */
  private static final String REPLICATE = "_rep";

  private final Expander expander;
  private final ModelSource source;
  private final Map<String, Lazy<List<Node>>> arrays = new LinkedHashMap<>();
  private final Set<String> scalars = new HashSet<>();
  private final List<String> columns = new ArrayList<>();
  private final Map<String, String> labels = new HashMap<>();
  private final List<Generator.Prediction> predictions = new ArrayList<>();
  private final Set<String> expanding = new HashSet<>();

  private GeneratedQuantities(Expander expander, ModelSource source) {
    this.expander = expander;
    this.source = source;
  }

  /** Compiles some quantities, which may use the model's names and one another. */
  static Generator compile(List<Generated> all, Expander expander, ModelSource source) {
    GeneratedQuantities quantities = new GeneratedQuantities(expander, source);
    all.forEach(quantities::declare);
    expander.names.checkAll();
    expander.allowRandomNumbers();
    ScalarProgram program =
        new ScalarProgram(
            quantities.arrays.values().stream().flatMap(array -> array.get().stream()).toList());
    return new Generator(
        source.columns(),
        List.copyOf(quantities.columns),
        Set.copyOf(quantities.scalars),
        Map.copyOf(quantities.labels),
        List.copyOf(quantities.predictions),
        program::at);
  }

  private void declare(Generated quantity) {
    Formula formula = quantity.formula();
    String name = quantity.name();
    Optional<Length> length = quantity.length().map(given -> source.length(given, MAX_COLUMNS));
    int count = length.map(Length::count).orElse(1);
    if (columns.size() + count > MAX_COLUMNS) {
      throw formula.error(
          0, "there may be at most " + MAX_COLUMNS + " generated values in a draw.");
    }
    Definition definition =
        new Definition(
            length.isPresent() ? List.of("i") : List.of(), formula, Parser.parse(formula));
    Lazy<List<Node>> elements = new Lazy<>(() -> expand(definition, count));
    arrays.put(name, elements);
    IntFunction<Node> element =
        k -> {
          if (!expanding.add(name)) {
            throw formula.error(
                0, "a generated quantity cannot use itself. Use a recursive definition.");
          }
          Node value = elements.get().get(k);
          expanding.remove(name);
          return value;
        };
    expander.symbols.declare(
        formula.label(), name, Variable.varying(length.isPresent(), count, element));
    notePrediction(name, count);
    IntStream.range(0, count).forEach(k -> columns.add(length.isPresent() ? name + "_" + k : name));
    length.ifPresentOrElse(own -> labels.putAll(own.byColumn(name)), () -> scalars.add(name));
  }

  private void notePrediction(String name, int count) {
    String stem = name.substring(0, Math.max(0, name.length() - REPLICATE.length()));
    Optional<Column> data =
        expander.symbols.column(stem).filter(column -> name.endsWith(REPLICATE));
    if (data.isPresent()
        && expander.symbols.find(stem) instanceof Variable array
        && array.length() == count) {
      double[] observed =
          IntStream.range(0, count)
              .mapToDouble(
                  row -> data.get().isMissing(row) ? Double.NaN : array.element().apply(row).value)
              .toArray();
      predictions.add(new Generator.Prediction(stem, columns.size(), observed));
    }
  }

  private List<Node> expand(Definition definition, int count) {
    if (definition.arguments().isEmpty()) {
      return List.of(expander.expand(definition));
    }
    Domain loop = new Domain(Domain.ROOT, new int[] {0, count});
    Node term = expander.expand(definition, List.of(expander.graph.column(loop, i -> i)));
    Tables tables = new Tables(expander.graph);
    Node array = tables.collect(term, loop);
    List<Node> elements =
        IntStream.range(0, count).mapToObj(row -> tables.element(array, row)).toList();
    Spans.Span span = expander.spans.of(term);
    if (span.isWhole()) {
      elements.forEach(element -> expander.spans.declare(element, span));
    }
    return elements;
  }
}
