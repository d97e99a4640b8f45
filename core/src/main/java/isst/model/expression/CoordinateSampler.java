package isst.model.expression;

import isst.input.InputException;
import isst.input.Text;
import isst.model.Randomness;
import isst.model.graph.Graph;
import isst.model.graph.Node;
import isst.model.graph.Op;
import isst.model.graph.ScalarProgram;
import isst.model.prior.BoundedPrior;
import isst.model.prior.Family;
import isst.model.prior.Interval;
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

  /** The coordinate's elements are those of a position from {@code first} up to {@link #end}. */
  final int first;

  final int end;

  /** The place among the arguments of a prior's last parameter, which on the line is its scale. */
  private final int scale;

  /** The magnitude on the unconstrained scale beyond which the value is extreme. */
  private final double extremeMagnitude;

  /** If the prior has a centre and a scale that varies: a coordinate on which the scale depends. */
  private final OptionalInt scaleSource;

  private final boolean hasWalls;
  private final Coordinate coordinate;
  private final @Nullable Family family;

  /** Evaluates the prior's parameters, followed by the lower and the upper bound. */
  private final ScalarProgram arguments;

  /** The prior and bounds if they depend on no other coordinate, and otherwise null. */
  private final @Nullable ResolvedPrior fixed;

  private record ResolvedPrior(Interval bounds, @Nullable BoundedPrior prior) {}

  /**
   * Creates a sampler.
   *
   * @param isLogarithmic whether walkers move the logarithm of the distance from a single bound
   * @param hasWalls see {@link Interval}
   */
  CoordinateSampler(
      Coordinate coordinate,
      int first,
      @Nullable Family family,
      List<Node> nodes,
      boolean isLogarithmic,
      boolean hasWalls) {
    this.hasWalls = hasWalls;
    end = first + coordinate.length();
    extremeMagnitude = isLogarithmic ? StrictMath.log(EXTREME) : EXTREME;
    this.coordinate = coordinate;
    this.first = first;
    this.family = family;
    arguments = new ScalarProgram(nodes);
    scale = nodes.size() - 3;
    scaleSource =
        family == null || family.support() != Family.Support.LINE
            ? OptionalInt.empty()
            : Graph.reachableFrom(List.of(nodes.get(scale))).stream()
                .filter(node -> node.op == Op.INPUT)
                .mapToInt(Node::id)
                .findFirst();
    fixed = nodes.stream().allMatch(Node::isConstant) ? resolve(new double[0]) : null;
    if (fixed != null) {
      coordinate.requireStartWithin(fixed.bounds);
    }
  }

  private ResolvedPrior resolve(double[] position) {
    double[] values = arguments.at(position);
    int count = values.length - 2;
    Interval bounds = new Interval(values[count], values[count + 1], hasWalls);
    return new ResolvedPrior(
        bounds,
        family == null ? null : new BoundedPrior(family, Arrays.copyOf(values, count), bounds));
  }

  /** The approximate number of operations in one draw. */
  long cost() {
    return arguments.cost() + 20L * coordinate.length();
  }

  /**
   * Writes the user's start where it lies within the bounds, and otherwise a draw from the prior.
   */
  void start(double[] position, Randomness random) {
    ResolvedPrior given = fixed != null ? fixed : resolve(position);
    boolean drawn = !coordinate.hasStart() && given.prior != null;
    for (int element = 0; element < coordinate.length(); element++) {
      double z = Double.NaN;
      for (int i = 0; i < ATTEMPTS && !drawn && Double.isNaN(z); i++) {
        z = unconstrain(coordinate.start(element, random), given.bounds);
      }
      position[first + element] = Double.isNaN(z) ? draw(given, random) : z;
    }
  }

  /** Writes a draw from the prior. With no prior, it writes 0 on the unconstrained scale. */
  void draw(double[] position, Randomness random) {
    ResolvedPrior given = fixed != null ? fixed : resolve(position);
    for (int element = 0; element < coordinate.length(); element++) {
      position[first + element] = draw(given, random);
    }
  }

  private double draw(ResolvedPrior given, Randomness random) {
    if (coordinate.period != null) {
      return coordinate.period.at(random.uniform());
    }
    return given.prior == null ? 0 : given.prior.draw(random);
  }

  /** Maps a value to the unconstrained scale, or returns NaN if it is outside the bounds. */
  private double unconstrain(double x, Interval bounds) {
    if (coordinate.priorSpec.isEmpty()) {
      return x;
    } else if (!bounds.contains(x)) {
      return Double.NaN;
    } else if (family == Family.LOGUNIFORM) {
      Interval logs = new Interval(StrictMath.log(bounds.lower()), StrictMath.log(bounds.upper()));
      return logs.contains(StrictMath.log(x)) ? logs.unconstrain(StrictMath.log(x)) : Double.NaN;
    }
    return bounds.unconstrain(x);
  }

  boolean isPeriodic() {
    return coordinate.period != null;
  }

  /** Whether an element is extreme at a position, or a parameter of its prior is. */
  boolean isExtreme(double[] position) {
    for (int k = first; k < end; k++) {
      if (Math.abs(position[k]) > extremeMagnitude) {
        return true;
      }
    }
    if (fixed != null || family == null) {
      return false;
    }
    double[] values = arguments.at(position);
    for (int i = 0; i < values.length - 2; i++) {
      if (!(Math.abs(values[i]) < EXTREME)
          || (family.needsPositive(i) && values[i] < 1 / EXTREME)) {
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
      if (undefined || (values[i] < 0 && prior.family().needsPositive(i))) {
        String name = prior.family().parameters().get(i);
        return fault(prior, name + " can be " + Text.round(values[i], 3));
      }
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
                .formatted(prior.formula().label(), prior.family().signature(), what)));
  }
}
