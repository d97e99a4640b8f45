package isst.model.expression;

import isst.model.graph.Domain;
import isst.model.graph.Graph;
import isst.model.graph.Node;
import isst.model.graph.Op;
import isst.model.graph.TooLarge;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Expands sums and products. It unrolls the short ones, and keeps long sums as loops. */
final class Loops {
  private static final Set<Op> MONOTONIC = Set.of(Op.ADD, Op.SUBTRACT, Op.MIN, Op.MAX);

  /** A sum of sums is a loop from this many terms. */
  private static final int MIN_OUTER_TERMS = 8;

  private final Expander expander;
  private final Graph graph;
  private final Unrolling unrolling;

  Loops(Expander expander, Unrolling unrolling) {
    this.expander = expander;
    this.unrolling = unrolling;
    graph = expander.graph;
  }

  /** A loop's index and term. A bound that depends on the coordinates masks the terms beyond it. */
  private record Body(Syntax loop, Node first, Node last) {
    boolean isSum() {
      return loop.text().equals("sum");
    }
  }

  /** The ends of a loop's index, which are known. They take in all that its bounds can reach. */
  record Range(Node first, Node last) {}

  Node expand(Syntax loop, Scope scope) {
    Body body = bodyOf(loop, scope);
    Range range = rangeOf(body, scope);
    Node first = range.first;
    Node count = graph.add(graph.subtract(range.last, first), Node.constant(1));
    return body.isSum() && (!count.isConstant() || staysLoop(count.value, loop, scope))
        ? sumAsLoop(body, first, count, scope)
        : unrolled(body, first, count, scope);
  }

  /**
   * An unrolled sum would ask for a recurrence's values one at a time, and so unroll that too. It
   * would also cut a sum over pairs into pieces that are each too short to be a loop.
   */
  private boolean staysLoop(double terms, Syntax sum, Scope scope) {
    Syntax term = sum.operand(3);
    return (terms >= Unrolling.SHORT
            && (expander.names.hasRecursion() || holds(term, scope, Loops::hasComputedIndex)))
        || (terms >= MIN_OUTER_TERMS && holds(term, scope, Loops::isLongLoop))
        || unrolling.staysLoop(terms);
  }

  /** Whether any part of a term passes a test, or any part of a definition that it uses. */
  private boolean holds(Syntax term, Scope scope, Predicate<Syntax> test) {
    return term.hasPart(test)
        || expander.uses.of(term, scope.names()).stream()
            .anyMatch(
                name ->
                    expander.symbols.find(name) instanceof Symbols.Definition used
                        && used.body().hasPart(test));
  }

  /** Terms with elements such as x[i + 1] share coordinates, whose forces a loop adds up faster. */
  private static boolean hasComputedIndex(Syntax part) {
    return part.form() == Syntax.Form.ELEMENT && !part.operand(0).operands().isEmpty();
  }

  /** A loop counts as long unless its last index is a small number, as in sum(k, 0, 2, …). */
  private static boolean isLongLoop(Syntax part) {
    return part.isLoop()
        && (part.operand(2).form() != Syntax.Form.NUMBER
            || Double.parseDouble(part.operand(2).text()) >= MIN_OUTER_TERMS);
  }

  private Body bodyOf(Syntax loop, Scope scope) {
    return new Body(
        loop,
        expander.indexing.wholeNumber(loop.operand(1), scope, "a bound"),
        expander.indexing.wholeNumber(loop.operand(2), scope, "a bound"));
  }

  Range rangeOf(Syntax loop, Scope scope) {
    return rangeOf(bodyOf(loop, scope), scope);
  }

  private Range rangeOf(Body body, Scope scope) {
    return new Range(
        end(furthest(body.first, -1), body.loop.operand(1), scope),
        end(furthest(body.last, 1), body.loop.operand(2), scope));
  }

  private Node end(Node bound, Syntax syntax, Scope scope) {
    scope.refuse(
        bound,
        Double::isInfinite,
        syntax,
        x ->
            "this bound has no limit. Give its integer coordinate lower and upper, or use min or max.");
    double[] numbers = bound.numbers(bound.domain);
    return graph.column(bound.domain, i -> (double) Math.round(numbers[i]));
  }

  /** Returns the furthest that a bound can go up or down, in each iteration of the outer loops. */
  private Node furthest(Node bound, int direction) {
    if (bound.isKnown()) {
      return bound;
    } else if (MONOTONIC.contains(bound.op) && !expander.spans.isDeclared(bound)) {
      return graph.apply(
          bound.op,
          furthest(bound.operands[0], direction),
          furthest(bound.operands[1], bound.op == Op.SUBTRACT ? -direction : direction));
    }
    Spans.Span span = expander.spans.of(bound);
    return Node.constant(direction < 0 ? span.low() : span.high());
  }

  private Node term(Body body, Node index, Scope scope) {
    Scope inner = scope.with(body.loop.operand(0).text(), index);
    if (body.first.isKnown() && body.last.isKnown()) {
      return expander.visit(body.loop.operand(3), inner);
    }
    Node isOutside =
        graph.add(graph.apply(Op.LESS, index, body.first), graph.apply(Op.LESS, body.last, index));
    Node term = expander.visitGuarded(body.loop.operand(3), inner);
    return graph.select(isOutside, Node.constant(body.isSum() ? 0 : 1), term);
  }

  private Node unrolled(Body body, Node first, Node count, Scope scope) {
    Syntax loop = body.loop;
    double[] counts = count.numbers(count.domain);
    double most =
        scope.iterations().of(count.domain).stream().mapToDouble(i -> counts[i]).max().orElse(0);
    if (most > Graph.MAX_OPERATIONS) {
      throw scope
          .formula()
          .locate(new TooLarge(Graph.MAX_OPERATIONS, "terms in one " + loop.text()), loop.offset());
    }
    List<Node> terms = new ArrayList<>();
    for (int k = 0; k < most; k++) {
      Node index = graph.add(first, Node.constant(k));
      if (count.isConstant()) {
        terms.add(term(body, index, scope));
      } else {
        // Pad a product of varying length with factors of one.
        Node isPresent = graph.apply(Op.LESS, Node.constant(k), count);
        Node factor = term(body, index, scope.during(scope.iterations().where(isPresent, true)));
        terms.add(graph.select(isPresent, factor, Node.constant(1)));
      }
    }
    return body.isSum() ? graph.sum(terms) : graph.product(terms);
  }

  private Node sumAsLoop(Body body, Node first, Node count, Scope scope) {
    Syntax sum = body.loop;
    boolean isRandom = expander.uses.isRandom(sum, scope);
    Domain outer = isRandom ? scope.iterations().loop : scope.loopOf(sum);
    double[] counts = count.numbers(outer);
    BitSet active = scope.iterations().of(outer);
    int[] starts = new int[counts.length + 1];
    for (int i = 0; i < counts.length; i++) {
      double end = starts[i] + (active.get(i) ? Math.max(0, counts[i]) : 0);
      if (end > FormulaLimits.TERMS) {
        throw scope.error(
            sum,
            "a sum may have at most "
                + FormulaLimits.TERMS
                + " terms, counted through the sums around it.");
      }
      starts[i + 1] = (int) end;
    }
    Domain loop = new Domain(outer, starts);
    if (loop.size() == 0) {
      return Node.constant(0);
    }
    double[] firsts = first.numbers(outer);
    int[] within = loop.within(outer);
    Node index = graph.column(loop, i -> firsts[within[i]] + (i - starts[within[i]]));
    return graph.reduce(term(body, index, scope.during(Iterations.all(loop))), loop, outer);
  }
}
