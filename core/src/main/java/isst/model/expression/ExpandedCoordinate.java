package isst.model.expression;

import isst.input.InputException;
import isst.model.TailProbe.Axis;
import isst.model.graph.Graph;
import isst.model.graph.Node;
import isst.model.graph.Op;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A coordinate expanded into graph nodes: the constrained values that formulas see, and the terms
 * that its prior and its Jacobian add to the untempered energy U.
 */
final class ExpandedCoordinate {
  /** Ordered integers are sorted in every evaluation, at a cost that grows as the square. */
  private static final int MAX_SORTED = 100;

  final Coordinate coordinate;

  /** The index of this coordinate's first element in a walker's position. */
  final int first;

  private final PriorSpec spec;
  private final Expander expander;
  private final Graph graph;

  /** One prior for all the elements, or one for each. */
  private final List<ElementPrior> priors = new ArrayList<>();

  /** Each element's unbounded variable. It is what walkers move, unless the array is ordered. */
  private final List<Expr> unbounded = new ArrayList<>();

  private final List<Node> values = new ArrayList<>();
  private boolean isComplete;

  /** Prepares a coordinate, whose values exist once {@link #expand} has made them. */
  ExpandedCoordinate(Coordinate coordinate, PriorSpec spec, int first, Expander expander) {
    this.coordinate = coordinate;
    this.spec = spec;
    this.first = first;
    this.expander = expander;
    graph = expander.graph;
  }

  void expand() {
    if (spec.isOrdered() && spec.isByElement()) {
      throw error("the elements of an ordered array share one prior, which cannot use i.");
    }
    for (int element = 0; element < coordinate.length(); element++) {
      if (element == 0 || spec.isByElement()) {
        List<Node> index = spec.isByElement() ? List.of(Node.constant(element)) : List.of();
        priors.add(
            ElementPrior.of(
                coordinate,
                spec,
                formula -> new Expr(graph, expander.expand(formula, index)),
                expander));
      }
      ElementPrior prior = priors.get(priors.size() - 1);
      Expr z = input(element);
      if (movesGaps() && element > 0) {
        z = unbounded.get(element - 1).plus(z.exp().times(prior.isFalling() ? -1 : 1));
      }
      unbounded.add(z);
      values.add(prior.value(z));
    }
    if (spec.isSimplex()) {
      normaliseValues();
    } else if (spec.isOrdered() && spec.isInteger()) {
      sortValues();
    }
    isComplete = true;
  }

  /** Whether walkers move the first element, and the logarithms of the gaps to the others. */
  private boolean movesGaps() {
    return spec.isOrdered() && !spec.isInteger();
  }

  /** Divides gamma variables by their sum, in logarithms. */
  private void normaliseValues() {
    // The shift cancels, and only keeps the exponentials in range.
    Expr shift = largest(unbounded);
    List<Node> terms = unbounded.stream().map(z -> z.minus(shift).exp().node()).toList();
    Expr logSum = new Expr(graph, graph.sum(terms)).log().plus(shift);
    values.clear();
    unbounded.forEach(z -> values.add(z.minus(logSum).exp().node()));
  }

  private static Expr largest(List<Expr> some) {
    int half = some.size() / 2;
    return half == 0
        ? some.get(0)
        : largest(some.subList(0, half)).apply(Op.MAX, largest(some.subList(half, some.size())));
  }

  /** Sorts by rounds of exchanges between neighbours. */
  private void sortValues() {
    if (values.size() > MAX_SORTED) {
      throw error("an ordered array of integers may have at most " + MAX_SORTED + " elements.");
    }
    Spans.Span span = expander.spans.of(values.get(0));
    for (int round = 0; round < values.size(); round++) {
      for (int k = round % 2; k + 1 < values.size(); k += 2) {
        Node smaller = graph.apply(Op.MIN, values.get(k), values.get(k + 1));
        values.set(k + 1, graph.apply(Op.MAX, values.get(k), values.get(k + 1)));
        values.set(k, smaller);
      }
    }
    values.forEach(value -> expander.spans.declare(value, span));
  }

  /** Returns an element's constrained value, which is what formulas see. */
  Node value(int element) {
    if (!isComplete && (element >= values.size() || spec.isSimplex())) {
      throw error(
          "the prior of an element may use only the elements before it, and none in a simplex.");
    }
    return values.get(element);
  }

  /** Returns the negative log prior on the unconstrained scale, including the Jacobian. */
  Node untempered() {
    List<Node> terms = new ArrayList<>();
    for (int k = 0; k < priors.size(); k++) {
      terms.add(priors.get(k).untempered(unbounded.subList(k, k + elementsOfEachPrior())));
    }
    for (int element = 1; movesGaps() && element < coordinate.length(); element++) {
      // Each order of the independent draws gives the same sorted ones, hence a factor of n!.
      double orders = spec.prior() != null || isNormalised() ? StrictMath.log(element + 1.0) : 0;
      terms.add(input(element).plus(orders).negated().node());
    }
    return graph.sum(terms);
  }

  private int elementsOfEachPrior() {
    return coordinate.length() / priors.size();
  }

  /** Returns the logarithm of the size of the elements' ranges, if they are fixed and finite. */
  double logVolume() {
    return elementsOfEachPrior()
        * priors.stream().mapToDouble(ElementPrior::logVolume).reduce(0, Double::sum);
  }

  /** Whether the prior integrates to one for all values of the coordinates that it depends on. */
  boolean isNormalised() {
    return priors.stream().allMatch(ElementPrior::isNormalised);
  }

  /** Says how to probe an element for an improper prior, or that it is known to be proper. */
  Axis axis(int element) {
    Axis own = priors.get(element / elementsOfEachPrior()).axis();
    return own != Axis.PROPER && movesGaps() && element > 0 ? Axis.LOGARITHMIC : own;
  }

  Optional<String> note() {
    return priors.stream().flatMap(prior -> prior.note().stream()).findFirst();
  }

  /** Returns the samplers of this coordinate's starting values and prior draws. */
  Stream<CoordinateSampler> samplers() {
    return IntStream.range(0, priors.size())
        .mapToObj(k -> priors.get(k).sampler(first, k, elementsOfEachPrior()));
  }

  private Expr input(int element) {
    return new Expr(graph, graph.node(first + element));
  }

  private InputException error(String reason) {
    return new InputException(coordinate.label + ": " + reason);
  }
}
