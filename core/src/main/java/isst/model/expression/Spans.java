package isst.model.expression;

import isst.model.graph.Node;
import isst.model.graph.Op;
import isst.model.prior.CountFamily;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Bounds the values of nodes that depend on integer coordinates, so that they can be indices. */
final class Spans {
  private static final Span ANY =
      new Span(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, false);
  private static final Span BOOLEAN = new Span(0, 1, true);

  /** Deeper nodes than this are not followed, which bounds the stack. */
  private static final int MAX_DEPTH = 500;

  private final Map<Node, Span> found = new HashMap<>();
  private final Set<Node> declared = new HashSet<>();

  /** A range that holds all of a node's values, and whether they are all whole numbers. */
  record Span(double low, double high, boolean isWhole) {
    Span union(Span other) {
      return new Span(
          Math.min(low, other.low), Math.max(high, other.high), isWhole && other.isWhole);
    }
  }

  void declare(Node node, Span span) {
    found.put(node, span);
    declared.add(node);
  }

  /** Whether a node is an integer coordinate or a random count, or is one of them by an index. */
  boolean isDeclared(Node node) {
    return declared.contains(node)
        || (node.op == Op.GATHER && declared.containsAll(List.of(node.operands)));
  }

  /** Returns the span of the values that a distribution of counts can give. */
  Span ofSupport(CountFamily family, List<Node> parameters) {
    return switch (family) {
      case DISCRETE_RANGE -> new Span(of(parameters.get(0)).low, of(parameters.get(1)).high, true);
      case BERNOULLI, BERNOULLI_LOGIT -> BOOLEAN;
      case BINOMIAL, BINOMIAL_LOGIT -> new Span(0, of(parameters.get(0)).high, true);
      default -> new Span(0, Double.POSITIVE_INFINITY, true);
    };
  }

  Span of(Node node) {
    return of(node, 0);
  }

  private Span of(Node node, int depth) {
    Span span = found.get(node);
    if (span == null) {
      span = depth < MAX_DEPTH ? compute(node, k -> of(node.operands[k], depth + 1)) : ANY;
      found.put(node, span);
    }
    return span;
  }

  private static Span compute(Node node, IntFunction<Span> operand) {
    Stream<Span> all = IntStream.range(0, node.operands.length).mapToObj(operand);
    return switch (node.op) {
      case CONSTANT, COLUMN -> ofNumbers(node.numbers(node.domain));
      case LESS, EQUAL -> BOOLEAN;
      case GATHER -> all.reduce(Span::union).orElseThrow();
      case SELECT -> all.skip(1).reduce(Span::union).orElseThrow();
      case SUM -> all.reduce((a, b) -> atCorners(Op.ADD, a, b)).orElseThrow();
      case ADD, SUBTRACT, MULTIPLY, MIN, MAX ->
          atCorners(node.op, operand.apply(0), operand.apply(1));
      case DIVIDE ->
          node.operands[1].isConstant()
              ? atCorners(node.op, operand.apply(0), operand.apply(1))
              : ANY;
      case FLOOR ->
          new Span(Math.floor(operand.apply(0).low), Math.floor(operand.apply(0).high), true);
      case ABS ->
          new Span(
              0, Math.max(-operand.apply(0).low, operand.apply(0).high), operand.apply(0).isWhole);
      case REDUCE ->
          atCorners(Op.MULTIPLY, operand.apply(0), new Span(0, node.loop().size(), true));
      default -> ANY;
    };
  }

  private static Span ofNumbers(double[] numbers) {
    DoubleSummaryStatistics range =
        Arrays.stream(numbers).filter(x -> !Double.isNaN(x)).summaryStatistics();
    boolean isWhole = Arrays.stream(numbers).allMatch(x -> Double.isNaN(x) || x == Math.rint(x));
    return new Span(range.getMin(), range.getMax(), isWhole);
  }

  /** These operations take their extremes where both operands do. */
  private static Span atCorners(Op op, Span a, Span b) {
    DoubleSummaryStatistics range =
        DoubleStream.of(
                op.apply(a.low, b.low, 0),
                op.apply(a.low, b.high, 0),
                op.apply(a.high, b.low, 0),
                op.apply(a.high, b.high, 0))
            .filter(x -> !Double.isNaN(x))
            .summaryStatistics();
    return range.getCount() == 0
        ? ANY
        : new Span(range.getMin(), range.getMax(), a.isWhole && b.isWhole && op != Op.DIVIDE);
  }
}
