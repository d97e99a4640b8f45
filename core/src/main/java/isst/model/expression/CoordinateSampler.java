package isst.model.expression;

import isst.input.InputException;
import isst.input.Text;
import isst.model.Randomness;
import isst.model.graph.Graph;
import isst.model.graph.Node;
import isst.model.graph.Op;
import isst.model.graph.ScalarProgram;
import isst.model.prior.CountFamily;
import isst.model.prior.Family;
import isst.model.prior.Law;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a coordinate's starting value, or a draw from its prior, into a position. The coordinates
 * that its prior and bounds depend on must be written first. Immutable.
 */
final class CoordinateSampler {
  /** The number of random starts to try within the bounds, before falling back to the default. */
  private static final int ATTEMPTS = 100;

  /** A value is extreme beyond this, since its cube would overflow. */
  private static final double EXTREME = 1e100;

  /** A scale under this fraction of its centre leaves a draw few digits of its own. */
  private static final double NARROW = 1e-9;

  /** A scale under this fraction of its centre gives draws that round to the centre. */
  private static final double COLLAPSED = 1e-14;

  /** The sampler's elements are those of a position from {@code first} up to {@link #end}. */
  final int first;

  final int end;

  /** The place among the arguments of a prior's last parameter, which on the line is its scale. */
  private final int scale;

  /** The magnitude on the unconstrained scale beyond which the value is extreme. */
  private final double extremeMagnitude;

  /** If the prior has a centre and a scale that varies: a coordinate on which the scale depends. */
  private final OptionalInt scaleSource;

  private final Elements elements;
  private final Coordinate coordinate;
  private final @Nullable Law law;
  private final Resolver resolver;

  /** Evaluates the prior's parameters, followed by the lower and the upper bound. */
  private final ScalarProgram arguments;

  /** The prior and bounds if they depend on no other coordinate, and otherwise null. */
  private final @Nullable ElementDraws fixed;

  /**
   * Some consecutive elements of a coordinate.
   *
   * @param first the index in a position of the coordinate's own first element
   * @param isLogarithmic whether walkers move the logarithm of the distance from a single bound
   * @param isFalling see {@link ElementPrior#isFalling}
   */
  record Elements(
      Coordinate coordinate,
      int first,
      int offset,
      int count,
      boolean isLogarithmic,
      boolean isFalling) {}

  /** Makes the prior from the numbers that its formulas have at a position. */
  interface Resolver {
    ElementDraws resolve(double[] parameters, double lower, double upper);
  }

  CoordinateSampler(Elements elements, @Nullable Law law, List<Node> nodes, Resolver resolver) {
    this.elements = elements;
    this.law = law;
    this.resolver = resolver;
    coordinate = elements.coordinate;
    first = elements.first + elements.offset;
    end = first + elements.count;
    extremeMagnitude = elements.isLogarithmic ? StrictMath.log(EXTREME) : EXTREME;
    arguments = new ScalarProgram(nodes);
    scale = nodes.size() - 3;
    boolean hasScale =
        law instanceof Family family
            && family != Family.VON_MISES
            && family.support() == Family.Support.LINE;
    scaleSource =
        !hasScale
            ? OptionalInt.empty()
            : Graph.reachableFrom(List.of(nodes.get(scale))).stream()
                .filter(node -> node.op == Op.INPUT)
                .mapToInt(Node::id)
                .findFirst();
    fixed = nodes.stream().allMatch(Node::isConstant) ? resolve(new double[0]) : null;
    if (fixed != null && !isPeriodic()) {
      coordinate.requireStartWithin(fixed.bounds(), elements.offset, elements.count);
    }
  }

  private ElementDraws resolve(double[] position) {
    double[] values = arguments.at(position);
    int count = values.length - 2;
    return resolver.resolve(Arrays.copyOf(values, count), values[count], values[count + 1]);
  }

  /** The approximate number of operations in one draw. */
  long cost() {
    return arguments.cost() + 20L * elements.count;
  }

  /**
   * Writes the user's start where it lies within the bounds, and otherwise a draw from the prior.
   */
  void start(double[] position, Randomness random) {
    ElementDraws given = fixed != null ? fixed : resolve(position);
    boolean drawn = !coordinate.hasStart() && given.hasPrior();
    for (int k = 0; k < elements.count; k++) {
      double z = Double.NaN;
      for (int i = 0; i < ATTEMPTS && !drawn && Double.isNaN(z); i++) {
        z = given.unconstrain(coordinate.start(elements.offset + k, random));
      }
      position[first + k] = Double.isNaN(z) ? given.draw(random) : z;
    }
    putInOrder(position, 1);
  }

  /** Writes a draw from the prior. With no prior, it writes 0 on the unconstrained scale. */
  void draw(double[] position, Randomness random) {
    ElementDraws given = fixed != null ? fixed : resolve(position);
    for (int k = first; k < end; k++) {
      position[k] = given.draw(random);
    }
    putInOrder(position, given.hasPrior() ? 0 : 1);
  }

  /**
   * Turns an ordered array's independent values into its first one and the logarithms of the gaps.
   *
   * @param ifTied the gap that stands in for none
   */
  private void putInOrder(double[] position, double ifTied) {
    if (coordinate.priorSpec.isOrdered() && !coordinate.priorSpec.isInteger()) {
      double sign = elements.isFalling ? -1 : 1;
      double[] sorted = Arrays.stream(position, first, end).map(z -> sign * z).sorted().toArray();
      position[first] = sign * sorted[0];
      for (int k = 1; k < sorted.length; k++) {
        double gap = sorted[k] - sorted[k - 1];
        position[first + k] = StrictMath.log(gap > 0 ? gap : ifTied);
      }
    }
  }

  boolean isPeriodic() {
    return coordinate.period != null;
  }

  /** Whether an element is extreme at a position, or a parameter of its prior is. */
  boolean isExtreme(double[] position) {
    for (int k = first; k < end; k++) {
      if (!(Math.abs(position[k]) <= extremeMagnitude)) {
        return true;
      }
    }
    if (fixed != null || law == null) {
      return false;
    }
    double[] values = arguments.at(position);
    for (int i = 0; i < values.length - 2; i++) {
      if (!(Math.abs(values[i]) < EXTREME) || (law.needsPositive(i) && values[i] < 1 / EXTREME)) {
        return true;
      }
    }
    return isNarrowerThan(NARROW, values);
  }

  /** Returns the extreme elements, and the source of the prior's scale if that is narrow. */
  IntStream extremeCoordinates(double[] position) {
    return IntStream.concat(
        IntStream.range(first, end).filter(k -> Math.abs(position[k]) > extremeMagnitude),
        scaleSource.stream().filter(k -> isNarrowerThan(NARROW, arguments.at(position))));
  }

  /** Whether the prior's scale is so small at a position that draws round to its centre. */
  boolean hasCollapsed(double[] position) {
    return isNarrowerThan(COLLAPSED, arguments.at(position));
  }

  private boolean isNarrowerThan(double fraction, double[] values) {
    int centre = scale - 1;
    return scaleSource.isPresent() && values[scale] < fraction * Math.abs(values[centre]);
  }

  /** Whether the coordinate's prior or bounds depend on other coordinates. */
  boolean isConditional() {
    return fixed == null;
  }

  /**
   * Returns an error if the prior's parameters or bounds are invalid at a position. A scale
   * parameter that has only underflowed to zero, or overflowed, does not count as an error.
   */
  Optional<InputException> faultAt(double[] position) {
    PriorSpec.Prior prior = coordinate.priorSpec.prior();
    if (prior == null) {
      return Optional.empty();
    }
    double[] values = arguments.at(position);
    int count = values.length - 2;
    for (int i = 0; i < count; i++) {
      boolean undefined = Double.isNaN(values[i]) && isModerate(position);
      if (undefined || (values[i] < 0 && prior.law().needsPositive(i))) {
        String name = prior.parameter(i);
        return fault(prior, name + " can be " + Text.round(values[i], 3));
      }
    }
    if (prior.law() instanceof CountFamily
        && Arrays.stream(values, 0, count).allMatch(Double::isFinite)
        && Double.isNaN(prior.law().sample(Arrays.copyOf(values, count), Randomness.fixed()))) {
      return fault(prior, "the parameters can be " + Arrays.toString(Arrays.copyOf(values, count)));
    }
    return values[count] > values[count + 1]
        ? fault(prior, "the lower bound can be above the upper")
        : Optional.empty();
  }

  private static boolean isModerate(double[] position) {
    return Arrays.stream(position).allMatch(z -> Math.abs(z) < 30);
  }

  private static Optional<InputException> fault(PriorSpec.Prior prior, String what) {
    return Optional.of(
        new InputException(
            "%s: in %s, %s. Give the coordinates that it uses bounds or priors that prevent this."
                .formatted(prior.formula().label(), prior.signature(), what)));
  }
}
