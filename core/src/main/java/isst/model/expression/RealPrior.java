package isst.model.expression;

import isst.input.InputException;
import isst.input.Text;
import isst.model.TailProbe.Axis;
import isst.model.graph.Graph;
import isst.model.graph.Node;
import isst.model.graph.Op;
import isst.model.prior.Family;
import isst.model.prior.Family.Support;
import isst.model.prior.Interval;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The prior of real elements: a bounded value, and the density of the variable behind it. */
final class RealPrior implements ElementPrior {
  private final Coordinate coordinate;
  private final Graph graph;
  private final @Nullable Family family;
  private final List<Expr> parameters;

  /** The lower bound, tightened to the prior's support. An absent bound is infinite. */
  private final Expr lower;

  private final Expr upper;

  /** Whether the user gave a bound that depends on other coordinates. */
  private final boolean hasMovingBound;

  /** The logarithm of the prior's mass between the bounds, where it is known. */
  private final Optional<Expr> logMass;

  RealPrior(
      Coordinate coordinate,
      @Nullable Family family,
      List<Expr> parameters,
      Optional<Expr> givenLower,
      Optional<Expr> givenUpper,
      Graph graph) {
    this.coordinate = coordinate;
    this.family = family;
    this.parameters = parameters;
    this.graph = graph;
    hasMovingBound =
        Stream.of(givenLower, givenUpper)
            .flatMap(Optional::stream)
            .anyMatch(bound -> !bound.isConstant());
    // A period bounds a prior, unless that prior is itself periodic.
    Optional<Coordinate.Range> period =
        Optional.ofNullable(coordinate.period).filter(range -> family != Family.VON_MISES);
    lower =
        tighter(
            Op.MAX, support(0), givenLower.or(() -> period.map(range -> constant(range.low()))));
    upper =
        tighter(
            Op.MIN, support(1), givenUpper.or(() -> period.map(range -> constant(range.high()))));
    if (lower.isConstant() && upper.isConstant()) {
      checkBounds(lower.node().value, upper.node().value);
    }
    logMass =
        family == null || family == Family.VON_MISES || isFlat()
            ? Optional.of(constant(0))
            : Tails.logMass(family, parameters, lower, upper);
    if (logMass.filter(m -> m.isConstant() && !Double.isFinite(m.node().value)).isPresent()) {
      throw error("the prior has next to no mass between the bounds.");
    }
  }

  private void checkBounds(double low, double high) {
    String bounds = Text.round(low, 6) + " and " + Text.round(high, 6);
    if (!(low < high)) {
      String whose = family == null ? "its bounds are " : "with its prior, its bounds are ";
      throw error(whose + bounds + ". The lower must be below the upper.");
    } else if (isBox() && Double.isInfinite(high - low)) {
      throw error("its bounds, " + bounds + ", are too far apart.");
    }
  }

  /** The lower end (0) or the upper end (1) of the prior's support. */
  private Expr support(int end) {
    return switch (family == null || family == Family.VON_MISES ? Support.LINE : family.support()) {
      case POSITIVE -> constant(end == 0 ? 0 : Double.POSITIVE_INFINITY);
      case UNIT_INTERVAL -> constant(end);
      case BETWEEN_PARAMETERS -> parameters.get(end);
      default -> constant(end == 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
    };
  }

  private static Expr tighter(Op extreme, Expr implied, Optional<Expr> given) {
    boolean absent = implied.isConstant() && Double.isInfinite(implied.node().value);
    return given.map(bound -> absent ? bound : implied.apply(extreme, bound)).orElse(implied);
  }

  /** Returns the map to an element's value, or to its logarithm if it is log-uniform. */
  private Transform transform(Expr z) {
    if (movesValue()) {
      return new Transform(
          z, constant(Double.NEGATIVE_INFINITY), constant(Double.POSITIVE_INFINITY));
    }
    return family == Family.LOGUNIFORM
        ? new Transform(z, lower.log(), upper.log())
        : new Transform(z, lower, upper);
  }

  /**
   * Whether walkers move the value itself: it wraps, or a map from its bounds would lose digits.
   */
  private boolean movesValue() {
    return coordinate.period != null
        || (lower.isConstant()
            && upper.isConstant()
            && new Interval(lower.node().value, upper.node().value).isRemote());
  }

  @Override
  public Node value(Expr z) {
    Expr value = transform(z).value();
    return (family == Family.LOGUNIFORM ? value.exp() : value).node();
  }

  @Override
  public Node untempered(List<Expr> elements) {
    if (coordinate.period != null && family == null) {
      return Node.constant(elements.size() * logVolume());
    }
    List<Node> terms = new ArrayList<>();
    for (Expr z : elements) {
      terms.add(untempered(transform(z)).node());
      if (movesValue() && family != Family.VON_MISES) {
        terms.add(z.below(lower).plus(upper.below(z)).choose(Double.POSITIVE_INFINITY, 0).node());
      }
    }
    logMass.ifPresent(mass -> terms.add(mass.times(elements.size()).node()));
    if (isFlat() && family != null) {
      // A flat prior's density does not involve its bounds, so add an infinite energy where the
      // upper bound is below the lower.
      terms.add(upper.below(lower).choose(Double.POSITIVE_INFINITY, 0).node());
    }
    return graph.sum(terms);
  }

  private Expr untempered(Transform x) {
    if (isFlat()) {
      return movesValue() ? upper.minus(lower).log() : x.gaussian();
    }
    Expr logJacobian = x.logJacobian();
    return (family == null
            ? logJacobian
            : LogDensities.inSupport(family, x, parameters).plus(logJacobian))
        .negated();
  }

  private boolean isBox() {
    return !lower.is(Double.NEGATIVE_INFINITY) && !upper.is(Double.POSITIVE_INFINITY);
  }

  /**
   * Whether the prior is uniform or log-uniform between two bounds. The unconstrained variable is
   * then standard normal.
   */
  private boolean isFlat() {
    return family == null
        ? isBox() && lower.isConstant() && upper.isConstant()
        : family.support() == Support.BETWEEN_PARAMETERS;
  }

  @Override
  public double logVolume() {
    boolean isFixedBox = isBox() && lower.isConstant() && upper.isConstant();
    return isFixedBox ? StrictMath.log(upper.node().value - lower.node().value) : 0;
  }

  @Override
  public boolean isNormalised() {
    return isFlat() || (family != null && logMass.isPresent());
  }

  @Override
  public boolean isFalling() {
    Transform x = transform(constant(0));
    return x.hasUpper() && !x.hasLower();
  }

  @Override
  public Axis axis() {
    if (family != null || isBox()) {
      return Axis.PROPER;
    }
    Transform x = transform(constant(0));
    return x.hasLower() || x.hasUpper() ? Axis.LOGARITHMIC : Axis.LINEAR;
  }

  @Override
  public Optional<String> note() {
    String effect =
        isNormalised()
            ? "Its prior is normalised again for each of their values, so their own priors stay as they are."
            : "Its prior is not normalised again for each of their values, so the bound changes their priors too.";
    return Optional.of(
            "A bound of %s depends on other coordinates. %s For sorted draws of one prior, use an array with ordered = true."
                .formatted(Text.quote(coordinate.name), effect))
        .filter(note -> hasMovingBound);
  }

  @Override
  public CoordinateSampler sampler(int first, int offset, int count) {
    List<Node> nodes = new ArrayList<>(parameters.stream().map(Expr::node).toList());
    nodes.addAll(List.of(lower.node(), upper.node()));
    Family drawn = family == null && isBox() ? Family.UNIFORM : family;
    Transform x = transform(constant(0));
    CoordinateSampler.Elements elements =
        new CoordinateSampler.Elements(
            coordinate, first, offset, count, x.hasLower() != x.hasUpper(), isFalling());
    boolean hasWalls = movesValue();
    Coordinate.Range period = coordinate.period;
    return new CoordinateSampler(
        elements,
        drawn,
        nodes,
        (values, low, high) ->
            period != null
                ? new ElementDraws.Periodic(period, family, values, new Interval(low, high))
                : ElementDraws.Real.of(drawn, values, new Interval(low, high, hasWalls)));
  }

  private Expr constant(double value) {
    return new Expr(graph, Node.constant(value));
  }

  private InputException error(String reason) {
    return new InputException(coordinate.label + ": " + reason);
  }
}
