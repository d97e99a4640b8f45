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
import isst.model.prior.CountFamily;
import isst.model.prior.Family;
import isst.model.prior.Law;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Turns formulas into nodes of a graph, and inlines their definitions. */
final class Expander {
  private static final int CACHE_SIZE = Graph.MAX_OPERATIONS / 10;

  final Graph graph;
  final Symbols symbols;
  final Spans spans = new Spans();
  final DataFaults faults = new DataFaults(this);
  final Indexing indexing = new Indexing(this);
  final NameCheck names;
  final Uses uses;
  final Loops loops;

  private final Recurrences recurrences = new Recurrences(this);
  private final Iterations outsideLoops = Iterations.all(Domain.ROOT);

  /** The latest expansions. An unbounded cache could fill the heap, and a miss costs only time. */
  private final Map<Use, Node> expanded = new LinkedHashMap<>(16, 0.75f, true);

  private long visitsLeft = FormulaLimits.EXPANSION;
  private int depth;

  /** How many conditions that depend on the coordinates enclose the syntax being visited. */
  private int guards;

  private boolean drawsRandomly;
  private boolean roundsRandomly;

  /** Functions of integers alone. They get no random rounding, which would break their ties. */
  private final Set<Node> discrete = new HashSet<>();

  /** The cache key for a call of a definition, or for an indexed read of an array. */
  record Use(String name, List<Node> arguments, Iterations iterations) {}

  Expander(Graph graph, Symbols symbols, Unrolling unrolling) {
    this.graph = graph;
    this.symbols = symbols;
    names = new NameCheck(symbols);
    uses = new Uses(symbols);
    loops = new Loops(this, unrolling);
  }

  /** Lets formulas draw random numbers from now on. */
  void allowRandomNumbers() {
    drawsRandomly = true;
  }

  /** From now on, changes each result of the user's arithmetic by a random rounding error. */
  void roundRandomly() {
    roundsRandomly = true;
  }

  /** Returns the node for a formula that takes no arguments. */
  Node expand(Definition definition) {
    return expand(definition, List.of());
  }

  /** Returns the node for a formula, in the loop of its arguments if they have one. */
  Node expand(Definition definition, List<Node> arguments) {
    names.check(definition);
    Domain loop = loopOf(arguments);
    Scope scope =
        new Scope(definition, arguments, loop.isRoot() ? outsideLoops : Iterations.all(loop));
    try {
      return graph.intern(visit(definition.body(), scope));
    } catch (TooLarge tooLarge) {
      throw definition.formula().locate(tooLarge, definition.body().offset());
    }
  }

  /** Returns the innermost loop of some nodes. */
  static Domain loopOf(List<Node> nodes) {
    Domain loop = Domain.ROOT;
    for (Node node : nodes) {
      loop = loop.innermost(node.domain);
    }
    return loop;
  }

  /** Returns the scope of a definition's body, outside all loops. */
  Scope scopeOf(Definition definition, List<Node> arguments) {
    return new Scope(definition, arguments, outsideLoops);
  }

  /** Raises the limit on visits, for work that has a limit of its own. */
  void allowVisits(int more) {
    visitsLeft += more;
  }

  Node visit(Syntax syntax, Scope scope) {
    // Charge more for long tokens and for scopes with many names, since they take longer to visit.
    visitsLeft -= 1 + (syntax.text().length() + scope.names().size()) / 32;
    if (visitsLeft < 0) {
      throw new TooLarge(FormulaLimits.EXPANSION, "numbers, names and operations");
    } else if (++depth > FormulaLimits.RECURSIVE_DEPTH) {
      throw scope.error(
          syntax,
          "the recursion is too deep to write out. It runs as a loop only if the arguments that change do not depend on the coordinates. For h(k) with an integer coordinate k, write sum(t, k, k, h(t)).");
    }
    Node node =
        switch (syntax.form()) {
          case NUMBER -> Node.constant(Double.parseDouble(syntax.text()));
          case NAME -> name(syntax.text(), scope);
          case ELEMENT -> indexing.element(syntax, scope);
          case CALL ->
              notNaN(
                  syntax.isLoop() ? loops.expand(syntax, scope) : call(syntax, scope),
                  syntax,
                  scope);
          case NEGATION -> negation(visit(syntax.operand(0), scope));
          case CHAIN -> chain(syntax, scope);
          case LINK -> throw new IllegalArgumentException("A link outside a chain");
        };
    depth--;
    return node;
  }

  /** Visits syntax whose value is used only where some condition on the coordinates holds. */
  Node visitGuarded(Syntax syntax, Scope scope) {
    guards++;
    Node node = visit(syntax, scope);
    guards--;
    return node;
  }

  boolean isGuarded() {
    return guards > 0;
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

  private Node negation(Node operand) {
    Node result = graph.negate(operand);
    faults.pass(List.of(operand), result);
    return result;
  }

  private Node chain(Syntax chain, Scope scope) {
    Node result = visit(chain.operand(0), scope);
    for (int i = 1; i < chain.operands().size(); i++) {
      Syntax link = chain.operand(i);
      Node right = visit(link.operand(0), scope);
      List<Node> operands = List.of(result, right);
      result = notNaN(Builtins.operator(graph, link.text(), result, right), link, scope);
      if (!Builtins.isComparison(link.text())) {
        faults.pass(operands, result);
      }
      result = rounded(result, operands);
    }
    return result;
  }

  private Node call(Syntax call, Scope scope) {
    Optional<Syntax> rewritten = TableFunctions.rewrite(call, scope.formula(), symbols);
    if (rewritten.isPresent()) {
      return visit(rewritten.get(), scope);
    } else if (call.text().equals("if")) {
      return branch(visit(call.operand(0), scope), call, scope);
    }
    List<Node> arguments = new ArrayList<>();
    call.operands().forEach(operand -> arguments.add(visit(operand, scope)));
    Optional<Law> law = symbols.generator(call.text());
    if (law.isPresent()) {
      return draw(law.get(), arguments, call, scope);
    }
    Builtins.Builtin builtin = symbols.function(call.text());
    if (builtin == null) {
      return use(call.text(), arguments, scope);
    }
    faults.look(builtin, arguments, call, scope);
    Node result = builtin.body().apply(graph, arguments);
    faults.pass(arguments, result);
    return result.op == Op.MIN || result.op == Op.MAX ? result : rounded(result, arguments);
  }

  private Node rounded(Node exact, List<Node> operands) {
    if (!roundsRandomly || isDiscrete(exact)) {
      return exact;
    } else if (operands.stream().allMatch(this::isDiscrete)) {
      discrete.add(exact);
      return exact;
    }
    List<Node> range = List.of(Node.constant(1 - Math.ulp(1.0)), Node.constant(1 + Math.ulp(1.0)));
    return graph.multiply(exact, graph.random(Family.UNIFORM, range, exact.domain));
  }

  private boolean isDiscrete(Node node) {
    return node.isKnown() || spans.of(node).isWhole() || discrete.contains(node);
  }

  private Node draw(Law law, List<Node> parameters, Syntax call, Scope scope) {
    if (!drawsRandomly) {
      throw scope.error(call, "random numbers may be drawn only in observe.generated.");
    }
    Node drawn = graph.random(law, parameters, scope.iterations().loop);
    if (law instanceof CountFamily family) {
      spans.declare(drawn, spans.ofSupport(family, parameters));
    }
    return drawn;
  }

  /**
   * Expands an {@code if}. If the condition is known at compile time, each branch is checked only
   * in the iterations that take it, since elsewhere its indices may be out of range.
   */
  private Node branch(Node condition, Syntax call, Scope scope) {
    if (!condition.isKnown()) {
      Node then = visitGuarded(call.operand(1), scope);
      return graph.select(condition, then, visitGuarded(call.operand(2), scope));
    } else if (condition.isConstant()) {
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
    Definition definition = (Definition) requireNonNull(symbols.find(name));
    boolean isRecursive = names.isRecursive(name);
    if (drawsRandomly && !isRecursive && !arguments.isEmpty() && uses.isRandom(definition)) {
      // Each call draws afresh.
      return visit(definition.body(), new Scope(definition, arguments, scope.iterations()));
    }
    Iterations iterations = loopOf(arguments).isRoot() ? outsideLoops : scope.iterations();
    Scope inner = new Scope(definition, arguments, iterations);
    return cached(
        new Use(name, arguments, iterations),
        () ->
            isRecursive && Recurrences.canTabulate(arguments)
                ? recurrences.read(name, inner)
                : visit(definition.body(), inner));
  }

  /** Returns an earlier expansion, or makes it. */
  Node cached(Use use, Supplier<Node> expansion) {
    Node result = expanded.get(use);
    if (result == null) {
      result = expansion.get();
      expanded.put(use, result);
      if (expanded.size() > CACHE_SIZE) {
        expanded.remove(expanded.keySet().iterator().next());
      }
    }
    return result;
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
