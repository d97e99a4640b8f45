package isst.model.expression;

import isst.model.Lazy;
import isst.model.TailProbe;
import isst.model.TailProbe.Axis;
import isst.model.expression.Symbols.Definition;
import isst.model.expression.Symbols.Variable;
import isst.model.graph.Graph;
import isst.model.graph.Node;
import isst.model.graph.ScalarProgram;
import isst.model.graph.TooLarge;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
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
  private final Function<Definition, Node> expander;
  private final int[] firsts;
  private final @Nullable ExpandedCoordinate[] allExpanded;

  /** The expanded coordinates, each after those that its prior and bounds depend on. */
  private final List<ExpandedCoordinate> ordered = new ArrayList<>();

  Coordinates(Graph graph, List<Coordinate> declared, Function<Definition, Node> expander) {
    this.graph = graph;
    this.declared = declared;
    this.expander = expander;
    firsts = new int[declared.size()];
    Arrays.setAll(firsts, i -> i == 0 ? 0 : firsts[i - 1] + declared.get(i - 1).length());
    allExpanded = new ExpandedCoordinate[declared.size()];
  }

  void declare(Symbols symbols) {
    for (int i = 0; i < declared.size(); i++) {
      int index = i;
      Coordinate c = declared.get(i);
      symbols.declare(
          c.label,
          c.name,
          new Variable(
              c.isArray, c.length(), k -> expanded(index).value(k), c.priorSpec.formulas()));
    }
  }

  /** Expands every coordinate, and returns them in the order of their declaration. */
  List<ExpandedCoordinate> expand() {
    return IntStream.range(0, declared.size()).mapToObj(this::expanded).toList();
  }

  private ExpandedCoordinate expanded(int index) {
    ExpandedCoordinate expanded = allExpanded[index];
    if (expanded == null) {
      Coordinate coordinate = declared.get(index);
      expanded =
          withLabel(
              coordinate, () -> new ExpandedCoordinate(coordinate, firsts[index], graph, expander));
      allExpanded[index] = expanded;
      ordered.add(expanded);
    }
    return expanded;
  }

  /** Returns the terms that the priors and the Jacobians add to the untempered energy U. */
  Node untempered() {
    return graph.sum(expand().stream().map(m -> withLabel(m.coordinate, m::untempered)).toList());
  }

  boolean areNormalised() {
    return expand().stream().allMatch(ExpandedCoordinate::isNormalised);
  }

  JointPrior prior(Node untempered) {
    JointPrior prior =
        new JointPrior(
            ordered.stream().map(ExpandedCoordinate::sampler).toList(),
            new Lazy<>(() -> new ScalarProgram(List.of(untempered))));
    if (expand().stream().allMatch(expanded -> expanded.axis() == Axis.PROPER)) {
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
    Axis[] axes = new Axis[graph.inputs()];
    for (ExpandedCoordinate m : expand()) {
      Arrays.fill(axes, m.first, m.first + m.coordinate.length(), m.axis());
    }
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

  private static <T> T withLabel(Coordinate coordinate, Supplier<T> expansion) {
    try {
      return expansion.get();
    } catch (TooLarge tooLarge) {
      throw tooLarge.located(reason -> coordinate.label + ": " + reason);
    }
  }
}
