package isst.model.expression;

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

/** A model's coordinates while it is built. Each is expanded when a formula first needs it. */
final class Coordinates {
  /** The most operations to spend on looking for an improper coordinate. */
  private static final long PROBE_BUDGET = 20_000_000;

  private final Graph graph;
  private final List<Coordinate> declared;
  private final Function<Definition, Node> expander;
  private final int[] firsts;
  private final @Nullable Marginal[] marginals;

  /** Each after those that its prior and bounds depend on. */
  private final List<Marginal> ordered = new ArrayList<>();

  Coordinates(Graph graph, List<Coordinate> declared, Function<Definition, Node> expander) {
    this.graph = graph;
    this.declared = declared;
    this.expander = expander;
    firsts = new int[declared.size()];
    Arrays.setAll(firsts, i -> i == 0 ? 0 : firsts[i - 1] + declared.get(i - 1).length());
    marginals = new Marginal[declared.size()];
  }

  void declare(Symbols symbols) {
    for (int i = 0; i < declared.size(); i++) {
      int index = i;
      Coordinate c = declared.get(i);
      symbols.declare(
          c.label,
          c.name,
          new Variable(
              c.isArray, c.length(), k -> marginal(index).value(k), c.constraint.formulas()));
    }
  }

  /** Expands them all, and returns them in the order of their declaration. */
  List<Marginal> expand() {
    return IntStream.range(0, declared.size()).mapToObj(this::marginal).toList();
  }

  private Marginal marginal(int index) {
    Marginal marginal = marginals[index];
    if (marginal == null) {
      Coordinate coordinate = declared.get(index);
      marginal =
          blaming(coordinate, () -> new Marginal(coordinate, firsts[index], graph, expander));
      marginals[index] = marginal;
      ordered.add(marginal);
    }
    return marginal;
  }

  /** The part of U that the priors and the Jacobians make. */
  Node untempered() {
    return graph.sum(expand().stream().map(m -> blaming(m.coordinate, m::untempered)).toList());
  }

  boolean areNormalised() {
    return expand().stream().allMatch(Marginal::isNormalised);
  }

  JointPrior prior() {
    JointPrior prior = new JointPrior(ordered.stream().map(Marginal::sampler).toList());
    if (expand().stream().allMatch(marginal -> marginal.axis() == Axis.PROPER)) {
      prior.requireDefined(graph.inputs());
    }
    return prior;
  }

  /**
   * Returns a search for a coordinate along which exp(−U) cannot be normalised.
   *
   * @param written the part of U that the user wrote
   */
  Supplier<OptionalInt> improperCoordinate(Node written, Node untempered) {
    Axis[] axes = new Axis[graph.inputs()];
    for (Marginal m : expand()) {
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

  private static <T> T blaming(Coordinate coordinate, Supplier<T> expansion) {
    try {
      return expansion.get();
    } catch (TooLarge tooLarge) {
      throw tooLarge.located(reason -> coordinate.label + ": " + reason);
    }
  }
}
