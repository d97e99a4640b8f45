package isst.model.expression;

import isst.input.InputException;
import isst.model.Randomness;
import isst.model.graph.Node;
import isst.model.graph.Op;
import isst.model.prior.CountFamily;
import isst.model.prior.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The prior of integer elements. Walkers move a real z, whose nearest integer k is the value. The
 * remainder z − k has a density of its own, which integrates to one and is highest at zero. So each
 * integer is a smooth well, which the search can find and the fits can draw from.
 */
final class IntegerPrior implements ElementPrior {
  /** The remainder r has the density exp(cos 2πr) / I₀(1), and this is log I₀(1). */
  private static final double LOG_NORMALISER = 0.23591435850717865;

  /** Adding this to a double, and subtracting it again, rounds it to an integer. */
  private static final double ROUNDER = 0x1.8p52;

  /** The most probabilities that are summed to normalise a truncated prior. */
  private static final int MAX_TERMS = 100_000;

  /**
   * Draws are repeated until they are within the bounds, which must hold this much of the prior.
   */
  private static final double MIN_MASS = 1e-3;

  private final Coordinate coordinate;
  private final CountFamily family;
  private final List<Expr> parameters;
  private final Spans spans;
  private final double lower;
  private final double upper;
  private final double logMass;

  IntegerPrior(
      Coordinate coordinate,
      CountFamily family,
      List<Expr> parameters,
      Optional<Expr> givenLower,
      Optional<Expr> givenUpper,
      Spans spans) {
    this.coordinate = coordinate;
    this.family = family;
    this.parameters = parameters;
    this.spans = spans;
    boolean isBounded = givenLower.isPresent() || givenUpper.isPresent();
    Stream<Expr> all =
        Stream.of(parameters.stream(), givenLower.stream(), givenUpper.stream())
            .flatMap(some -> some);
    if (isBounded && !all.allMatch(Expr::isConstant)) {
      throw error(
          "an integer coordinate may have lower or upper only if they and its prior's arguments are constants. For ends that vary, use discrete_range(lo, hi).");
    }
    requireValidParameters();
    lower = givenLower.map(bound -> Math.ceil(bound.node().value)).orElse(Double.NEGATIVE_INFINITY);
    upper =
        givenUpper.map(bound -> Math.floor(bound.node().value)).orElse(Double.POSITIVE_INFINITY);
    logMass = isBounded ? logMassWithinBounds() : 0;
  }

  private Spans.Span support() {
    return spans.ofSupport(family, parameters.stream().map(Expr::node).toList());
  }

  private Spans.Span span() {
    return new Spans.Span(
        Math.max(lower, support().low()), Math.min(upper, support().high()), true);
  }

  private void requireValidParameters() {
    int counts =
        switch (family) {
          case DISCRETE_RANGE -> 2;
          case BINOMIAL, BINOMIAL_LOGIT -> 1;
          default -> 0;
        };
    for (int k = 0; k < counts; k++) {
      if (!spans.of(parameters.get(k).node()).isWhole()) {
        throw error(
            "in %s, %s must be a whole number."
                .formatted(family.signature(), family.parameters().get(k)));
      }
    }
    if (parameters.stream().allMatch(Expr::isConstant)) {
      double[] values = parameters.stream().mapToDouble(each -> each.node().value).toArray();
      if (Double.isNaN(family.sample(values, Randomness.fixed()))) {
        throw error(
            "%s is not defined for %s.".formatted(family.signature(), Arrays.toString(values)));
      }
    }
  }

  private double logMassWithinBounds() {
    Spans.Span span = span();
    double mass =
        Double.isFinite(span.high())
            ? massBetween(span.low(), span.high())
            : 1 - massBetween(support().low(), span.low() - 1);
    if (!(mass >= MIN_MASS)) {
      throw error("the prior has next to no mass between the bounds.");
    }
    return StrictMath.log(mass);
  }

  private double massBetween(double low, double high) {
    if (high - low > MAX_TERMS) {
      throw error("the bounds of an integer coordinate may span at most " + MAX_TERMS + " values.");
    }
    return DoubleStream.iterate(low, k -> k <= high, k -> k + 1)
        .map(k -> LogMasses.logMass(family, parameters.get(0).constant(k), parameters).node().value)
        .map(StrictMath::exp)
        .reduce(0, Double::sum);
  }

  private static Expr nearest(Expr z) {
    return z.plus(ROUNDER).minus(ROUNDER).withSlope(z, z.constant(0));
  }

  @Override
  public Node value(Expr z) {
    Node value = nearest(z).node();
    spans.declare(value, span());
    return value;
  }

  @Override
  public Node untempered(List<Expr> elements) {
    List<Node> terms = new ArrayList<>();
    for (Expr z : elements) {
      Expr k = nearest(z);
      Expr ofRemainder = z.minus(k).times(2 * Math.PI).apply(Op.COS).minus(LOG_NORMALISER);
      terms.add(
          LogMasses.logMass(family, k, parameters)
              .plus(ofRemainder)
              .negated()
              .plus(logMass)
              .node());
      if (Double.isFinite(lower) || Double.isFinite(upper)) {
        terms.add(k.below(lower).plus(k.above(upper)).choose(Double.POSITIVE_INFINITY, 0).node());
      }
    }
    return parameters.get(0).graph().sum(terms);
  }

  @Override
  public boolean isNormalised() {
    return true;
  }

  @Override
  public CoordinateSampler sampler(int first, int offset, int count) {
    Spans.Span span = span();
    List<Node> nodes = new ArrayList<>(parameters.stream().map(Expr::node).toList());
    nodes.addAll(List.of(Node.constant(span.low()), Node.constant(span.high())));
    return new CoordinateSampler(
        new CoordinateSampler.Elements(coordinate, first, offset, count, false, false),
        family,
        nodes,
        (values, low, high) -> new ElementDraws.Whole(family, values, new Interval(low, high)));
  }

  private InputException error(String reason) {
    return new InputException(coordinate.label + ": " + reason);
  }
}
