package isst.model.expression;

import isst.model.IntegerRange;
import isst.model.Lazy;
import isst.model.TailProbe;
import isst.model.TailProbe.Axis;
import isst.model.expression.Symbols.Variable;
import isst.model.graph.Graph;
import isst.model.graph.Node;
import isst.model.graph.ScalarProgram;
import isst.model.graph.TooLarge;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The coordinates of a model under construction. Each is expanded into graph nodes when a formula
 * first uses it.
 */
final class Coordinates {
  /** The maximum number of operations to spend on one probe of the energy. */
  static final long PROBE_BUDGET = 20_000_000;

  private final Graph graph;
  private final List<Coordinate> declared;
  private final Expander expander;
  private final @Nullable PriorSpec[] specs;
  private final int[] firsts;
  private final @Nullable ExpandedCoordinate[] allExpanded;

  /** The expanded coordinates, each after those that its prior and bounds depend on. */
  private final List<ExpandedCoordinate> ordered = new ArrayList<>();

  Coordinates(List<Coordinate> declared, Expander expander) {
    graph = expander.graph;
    specs = new PriorSpec[declared.size()];
    this.declared = declared;
    this.expander = expander;
    firsts = new int[declared.size()];
    Arrays.setAll(firsts, i -> i == 0 ? 0 : firsts[i - 1] + declared.get(i - 1).length());
    allExpanded = new ExpandedCoordinate[declared.size()];
  }

  /**
   * Declares the coordinates' names.
   *
   * @param inputsAreValues whether the graph's inputs are the constrained values, as in a draw
   */
  void declare(boolean inputsAreValues) {
    for (int i = 0; i < declared.size(); i++) {
      int index = i;
      Coordinate c = declared.get(i);
      IntFunction<Node> element = k -> inputsAreValues ? input(index, k) : expanded(index).value(k);
      expander.symbols.declare(
          c.label,
          c.name,
          new Variable(c.isArray, c.length(), element, false, () -> spec(index).formulas()));
    }
  }

  private Node input(int index, int element) {
    Node input = graph.node(firsts[index] + element);
    if (spec(index).isInteger()) {
      expander.spans.declare(input, expander.spans.of(expanded(index).value(element)));
    }
    return input;
  }

  /** The meaning of i in a prior is known only once all the names are declared. */
  private PriorSpec spec(int index) {
    PriorSpec spec = specs[index];
    if (spec == null) {
      Coordinate coordinate = declared.get(index);
      spec =
          coordinate.isArray
              ? coordinate.priorSpec.ofArray(coordinate.length(), expander.symbols)
              : coordinate.priorSpec;
      specs[index] = spec;
    }
    return spec;
  }

  /** Expands every coordinate, and returns them in the order of their declaration. */
  List<ExpandedCoordinate> expand() {
    return IntStream.range(0, declared.size()).mapToObj(this::expanded).toList();
  }

  private ExpandedCoordinate expanded(int index) {
    ExpandedCoordinate expanded = allExpanded[index];
    if (expanded == null) {
      expanded = new ExpandedCoordinate(declared.get(index), spec(index), firsts[index], expander);
      // It is listed before it is complete, since an element's prior may use those before it.
      allExpanded[index] = expanded;
      try {
        expanded.expand();
      } catch (TooLarge tooLarge) {
        throw located(tooLarge, declared.get(index));
      }
      ordered.add(expanded);
    }
    return expanded;
  }

  /** Returns the terms that the priors and the Jacobians add to the untempered energy U. */
  Node untempered() {
    List<Node> terms = new ArrayList<>();
    for (ExpandedCoordinate expanded : expand()) {
      try {
        terms.add(expanded.untempered());
      } catch (TooLarge tooLarge) {
        throw located(tooLarge, expanded.coordinate);
      }
    }
    return graph.sum(terms);
  }

  boolean areNormalised() {
    return expand().stream().allMatch(ExpandedCoordinate::isNormalised);
  }

  JointPrior prior(Node untempered) {
    JointPrior prior =
        new JointPrior(
            ordered.stream().flatMap(ExpandedCoordinate::samplers).toList(),
            new Lazy<>(() -> new ScalarProgram(List.of(untempered))));
    if (Stream.of(axes()).allMatch(Axis.PROPER::equals)) {
      prior.requireDefined(graph.inputs());
    }
    return prior;
  }

  /**
   * Returns a deferred search for a coordinate along which exp(−U) cannot be normalised, where U is
   * the untempered energy.
   *
   * @param written the user's own formula for U, without the coordinates' priors
   */
  Supplier<OptionalInt> improperCoordinate(Node written, Node untempered) {
    Axis[] axes = axes();
    OptionalInt open =
        IntStream.range(0, axes.length).filter(k -> axes[k] != Axis.PROPER).findFirst();
    if (open.isEmpty() || written.isConstant()) {
      return () -> open;
    }
    ScalarProgram program = new ScalarProgram(List.of(untempered));
    int affordable = (int) (PROBE_BUDGET / (4 * (program.cost() + axes.length)));
    return () ->
        new TailProbe(point -> program.at(point)[0], axes.length, k -> axes[k])
            .improperCoordinate(affordable);
  }

  private Axis[] axes() {
    return expand().stream()
        .flatMap(each -> IntStream.range(0, each.coordinate.length()).mapToObj(each::axis))
        .toArray(Axis[]::new);
  }

  List<IntegerRange> integers() {
    List<IntegerRange> integers = new ArrayList<>();
    for (ExpandedCoordinate each : expand()) {
      for (int k = 0; each.coordinate.priorSpec.isInteger() && k < each.coordinate.length(); k++) {
        Spans.Span span = expander.spans.of(each.value(k));
        integers.add(
            new IntegerRange(each.first + k, each.coordinate.column(k), span.low(), span.high()));
      }
    }
    return integers;
  }

  /** Returns the notes on what bounds do to priors. */
  List<String> notes() {
    return expand().stream().flatMap(expanded -> expanded.note().stream()).toList();
  }

  private static TooLarge located(TooLarge tooLarge, Coordinate coordinate) {
    return tooLarge.located(reason -> coordinate.label + ": " + reason);
  }
}
