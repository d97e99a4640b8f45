package isst.model.expression;

import static java.util.Objects.requireNonNull;

import isst.input.Text;
import isst.model.expression.Symbols.Definition;
import isst.model.expression.Symbols.Variable;
import isst.model.graph.Domain;
import isst.model.graph.Graph;
import isst.model.graph.Node;
import isst.model.graph.Op;
import isst.model.graph.TooLarge;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Turns formulas into nodes of a graph. It inlines definitions and unrolls short sums. */
final class Expander {
  /** How far an index may be from an integer, to allow for rounding in a product like 0.1 * 30. */
  private static final double ROUNDING = 1e-9;

  private static final double MAX_INDEX = 1e15;

  private final Graph graph;
  private final Symbols symbols;
  private final Unrolling unrolling;
  private final NameCheck names;
  private final Iterations outsideLoops = Iterations.all(Domain.ROOT);
  private final Map<Use, Node> expanded = new HashMap<>();
  private long visits;

  /** The cache key for a call of a definition, or for an indexed read of an array. */
  private record Use(String name, List<Node> arguments, Iterations iterations) {}

  Expander(Graph graph, Symbols symbols, Unrolling unrolling) {
    this.graph = graph;
    this.symbols = symbols;
    this.unrolling = unrolling;
    names = new NameCheck(symbols);
  }

  /** Checks every definition, once all the names have been declared. */
  void checkNames() {
    names.checkAll();
  }

  /** Returns the node for a formula that takes no arguments. */
  Node expand(Definition definition) {
    names.check(definition);
    try {
      return graph.intern(visit(definition.body(), new Scope(definition, List.of(), outsideLoops)));
    } catch (TooLarge tooLarge) {
      throw definition.formula().locate(tooLarge, definition.body().offset());
    }
  }

  private Node visit(Syntax syntax, Scope scope) {
    // Charge more for long tokens and for scopes with many names, since they take longer to visit.
    visits += 1 + (syntax.text().length() + scope.names().size()) / 32;
    if (visits > FormulaLimits.EXPANSION) {
      throw new TooLarge(FormulaLimits.EXPANSION, "numbers, names and operations");
    }
    return switch (syntax.form()) {
      case NUMBER -> Node.constant(Double.parseDouble(syntax.text()));
      case NAME -> name(syntax.text(), scope);
      case ELEMENT -> element(syntax, scope);
      case CALL ->
          notNaN(syntax.isLoop() ? loop(syntax, scope) : call(syntax, scope), syntax, scope);
      case NEGATION -> graph.negate(visit(syntax.operand(0), scope));
      case CHAIN -> chain(syntax, scope);
      case LINK -> throw new IllegalArgumentException("A link outside a chain");
    };
  }

  private Node name(String name, Scope scope) {
    int local = scope.names().lastIndexOf(name);
    if (local >= 0) {
      return scope.values().get(local);
    }
    return symbols.find(name) instanceof Variable variable
        ? variable.element().apply(0)
        : use(name, List.of(), scope);
  }

  private Node element(Syntax syntax, Scope scope) {
    Variable array = (Variable) requireNonNull(symbols.find(syntax.text()));
    Node index = wholeNumber(syntax.operand(0), scope, "an index");
    scope.refuse(
        index,
        i -> Math.round(i) < 0 || Math.round(i) >= array.length(),
        syntax.operand(0),
        i ->
            "%s has indices 0 to %s, not %s."
                .formatted(Text.quote(syntax.text()), array.length() - 1, Math.round(i)));
    return index.isConstant()
        ? array.element().apply((int) Math.round(index.value))
        : cached(
            new Use(syntax.text(), List.of(index), scope.iterations()),
            () -> gather(array, index, scope.iterations().of(index.domain)));
  }

  /**
   * Reads an array at an index that varies in a loop. Inactive iterations may have invalid indices,
   * so they read the same element as the first active iteration.
   */
  private Node gather(Variable array, Node index, BitSet active) {
    double[] wanted = index.numbers(index.domain);
    int first = active.nextSetBit(0);
    int[] elements = new int[wanted.length];
    Arrays.setAll(elements, i -> (int) Math.round(wanted[active.get(i) ? i : first]));
    if (array.element().apply(elements[first]).isConstant()) {
      return graph.column(index.domain, i -> array.element().apply(elements[i]).value);
    }
    BitSet distinct = new BitSet();
    Arrays.stream(elements).forEach(distinct::set);
    int[] used = distinct.stream().toArray();
    Arrays.setAll(elements, i -> Arrays.binarySearch(used, elements[i]));
    return graph.gather(
        index.domain, Arrays.stream(used).mapToObj(array.element()).toList(), elements);
  }

  private Node chain(Syntax chain, Scope scope) {
    Node result = visit(chain.operand(0), scope);
    for (int i = 1; i < chain.operands().size(); i++) {
      Syntax link = chain.operand(i);
      Node right = visit(link.operand(0), scope);
      result = notNaN(Builtins.operator(graph, link.text(), result, right), link, scope);
    }
    return result;
  }

  private Node call(Syntax call, Scope scope) {
    List<Node> arguments = new ArrayList<>();
    for (Syntax operand : call.operands()) {
      arguments.add(visit(operand, scope));
      if (call.text().equals("if") && arguments.get(0).isKnown()) {
        return branch(arguments.get(0), call, scope);
      }
    }
    Builtins.Builtin builtin = symbols.function(call.text());
    return builtin == null
        ? use(call.text(), arguments, scope)
        : builtin.body().apply(graph, arguments);
  }

  /**
   * Expands an {@code if} whose condition is known at compile time. Each branch is checked only in
   * the iterations that take it, since elsewhere its indices may be out of range.
   */
  private Node branch(Node condition, Syntax call, Scope scope) {
    if (condition.isConstant()) {
      return visit(call.operand(condition.is(0) ? 2 : 1), scope);
    }
    Iterations taken = scope.iterations().where(condition, true);
    Iterations others = scope.iterations().where(condition, false);
    if (taken.isEmpty() || others.isEmpty()) {
      return visit(call.operand(taken.isEmpty() ? 2 : 1), scope);
    }
    Node then = visit(call.operand(1), scope.during(taken));
    return graph.select(condition, then, visit(call.operand(2), scope.during(others)));
  }

  private Node use(String name, List<Node> arguments, Scope scope) {
    Iterations iterations = outsideLoops;
    for (Node argument : arguments) {
      iterations = argument.domain.isRoot() ? iterations : scope.iterations();
    }
    Use use = new Use(name, arguments, iterations);
    Node result = expanded.get(use);
    if (result == null) {
      Definition definition = (Definition) requireNonNull(symbols.find(name));
      result = visit(definition.body(), new Scope(definition, arguments, iterations));
      cache(use, result);
    }
    return result;
  }

  private Node cached(Use use, Supplier<Node> expansion) {
    Node result = expanded.get(use);
    return result == null ? cache(use, expansion.get()) : result;
  }

  /**
   * Caches an expansion, unless the cache is full. An unbounded cache could fill the heap, whereas
   * a miss costs only time, which the limit on visits bounds.
   */
  private Node cache(Use use, Node result) {
    if (expanded.size() < Graph.MAX_OPERATIONS / 10) {
      expanded.put(use, result);
    }
    return result;
  }

  private Node loop(Syntax loop, Scope scope) {
    Node first = rounded(wholeNumber(loop.operand(1), scope, "a bound"));
    Node last = rounded(wholeNumber(loop.operand(2), scope, "a bound"));
    Node count = graph.add(graph.subtract(last, first), Node.constant(1));
    boolean isSum = loop.text().equals("sum");
    if (isSum && (!count.isConstant() || unrolling.staysLoop(count.value))) {
      return sumAsLoop(loop, first, count, scope);
    }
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
      Scope inner = scope.with(loop.operand(0).text(), graph.add(first, Node.constant(k)));
      if (count.isConstant()) {
        terms.add(visit(loop.operand(3), inner));
      } else {
        // Pad a product of varying length with factors of one.
        Node isPresent = graph.apply(Op.LESS, Node.constant(k), count);
        Node factor =
            visit(loop.operand(3), inner.during(scope.iterations().where(isPresent, true)));
        terms.add(graph.select(isPresent, factor, Node.constant(1)));
      }
    }
    return isSum ? graph.sum(terms) : graph.product(terms);
  }

  private Node sumAsLoop(Syntax sum, Node first, Node count, Scope scope) {
    Domain outer = scope.loopOf(sum);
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
    Scope inner = scope.with(sum.operand(0).text(), index).during(Iterations.all(loop));
    return graph.reduce(visit(sum.operand(3), inner), loop, outer);
  }

  /**
   * Expands an index or a loop bound, and checks that it is a compile-time integer up to rounding.
   */
  private Node wholeNumber(Syntax syntax, Scope scope, String role) {
    Node node = visit(syntax, scope);
    if (!node.isKnown()) {
      throw scope.error(syntax, role + " cannot depend on the coordinates.");
    }
    scope.refuse(
        node,
        x -> Math.abs(x) > MAX_INDEX || Math.abs(x - Math.rint(x)) > ROUNDING,
        syntax,
        x ->
            Math.abs(x) > MAX_INDEX
                ? role + " of " + x + " is too large."
                : role + " must be a whole number, not " + x + ".");
    return node;
  }

  private Node rounded(Node known) {
    double[] numbers = known.numbers(known.domain);
    return graph.column(known.domain, i -> (double) Math.round(numbers[i]));
  }

  private static Node notNaN(Node result, Syntax syntax, Scope scope) {
    if (result.isKnown()) {
      scope.refuse(
          result,
          Double::isNaN,
          syntax,
          x -> Text.quote(syntax.text()) + " is undefined for these numbers.");
    }
    return result;
  }
}
