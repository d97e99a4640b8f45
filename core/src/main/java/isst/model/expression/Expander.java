package isst.model.expression;

import static java.util.Objects.requireNonNull;

import isst.input.InputException;
import isst.input.Text;
import isst.model.expression.Symbols.Definition;
import isst.model.expression.Symbols.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Writes out formulas' sums and definitions as nodes of a graph. */
final class Expander {
  /** How far an index may lie from a whole number, as after 0.1 * 30. */
  private static final double ROUNDING = 1e-9;

  private static final double LARGEST_INDEX = 1e15;

  private final Graph graph;
  private final Symbols symbols;
  private final NameCheck names;
  private final Map<Use, Node> expanded = new HashMap<>();
  private long visits;

  private record Use(String name, List<Node> arguments) {}

  /** The formula that is being read, with its arguments and then the indices of open sums. */
  private record Scope(Formula formula, List<String> names, List<Node> values) {
    Scope(Definition definition, List<Node> arguments) {
      this(
          definition.formula(),
          new ArrayList<>(definition.arguments()),
          new ArrayList<>(arguments));
    }

    InputException error(Syntax syntax, String reason) {
      StringJoiner bound = new StringJoiner(", ", " Here ", ".").setEmptyValue("");
      for (int i = 0; i < names.size(); i++) {
        if (values.get(i).isConstant()) {
          bound.add(names.get(i) + " = " + Text.round(values.get(i).value, 15));
        }
      }
      return formula.error(syntax.offset(), reason + bound);
    }
  }

  Expander(Graph graph, Symbols symbols) {
    this.graph = graph;
    this.symbols = symbols;
    names = new NameCheck(symbols);
  }

  /** Returns the node for a formula that takes no arguments. */
  Node expand(Definition definition) {
    names.check(definition);
    try {
      return graph.intern(visit(definition.body(), new Scope(definition, List.of())));
    } catch (Limits.Exceeded tooLarge) {
      throw definition.formula().error(definition.body().offset(), tooLarge.reason);
    }
  }

  private Node visit(Syntax syntax, Scope scope) {
    // Long names and numbers, and long lists of arguments, take longer to read.
    visits += 1 + (syntax.text().length() + scope.names().size()) / 32;
    if (visits > Limits.EXPANSION) {
      throw new Limits.Exceeded(Limits.EXPANSION, "numbers, names and operations");
    }
    return switch (syntax.kind()) {
      case NUMBER -> Node.constant(Double.parseDouble(syntax.text()));
      case NAME -> name(syntax.text(), scope);
      case ELEMENT -> element(syntax, scope);
      case CALL ->
          defined(syntax.isLoop() ? loop(syntax, scope) : call(syntax, scope), syntax, scope);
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
        : use(new Use(name, List.of()));
  }

  private Node element(Syntax syntax, Scope scope) {
    Variable array = (Variable) requireNonNull(symbols.find(syntax.text()));
    long index = wholeNumber(syntax.operand(0), scope, "an index");
    if (index < 0 || index >= array.length()) {
      String range = " has indices 0 to " + (array.length() - 1) + ", not " + index + ".";
      throw scope.error(syntax.operand(0), Text.quote(syntax.text()) + range);
    }
    return array.element().apply((int) index);
  }

  private Node chain(Syntax chain, Scope scope) {
    Node result = visit(chain.operand(0), scope);
    for (int i = 1; i < chain.operands().size(); i++) {
      Syntax link = chain.operand(i);
      Node right = visit(link.operand(0), scope);
      result = defined(Builtins.operator(graph, link.text(), result, right), link, scope);
    }
    return result;
  }

  private Node call(Syntax call, Scope scope) {
    List<Node> arguments = new ArrayList<>();
    for (Syntax operand : call.operands()) {
      arguments.add(visit(operand, scope));
      // A branch that is never taken may hold an index out of range, so it is not expanded.
      if (call.text().equals("if") && arguments.get(0).isConstant()) {
        return visit(call.operand(arguments.get(0).is(0) ? 2 : 1), scope);
      }
    }
    Builtins.Builtin builtin = Builtins.function(call.text());
    return builtin == null
        ? use(new Use(call.text(), arguments))
        : builtin.body().apply(graph, arguments);
  }

  private Node use(Use use) {
    Node result = expanded.get(use);
    if (result == null) {
      Definition definition = (Definition) requireNonNull(symbols.find(use.name()));
      result = visit(definition.body(), new Scope(definition, use.arguments()));
      // Forgetting costs only time, which is bounded, where remembering all would fill the heap.
      if (expanded.size() < Limits.OPERATIONS / 10) {
        expanded.put(use, result);
      }
    }
    return result;
  }

  private Node loop(Syntax loop, Scope scope) {
    long first = wholeNumber(loop.operand(1), scope, "a bound");
    long last = wholeNumber(loop.operand(2), scope, "a bound");
    if (last - first >= Limits.OPERATIONS) {
      throw scope.error(loop, loop.text() + " may have at most " + Limits.OPERATIONS + " terms.");
    }
    int slot = scope.names().size();
    scope.names().add(loop.operand(0).text());
    scope.values().add(Node.constant((double) first));
    List<Node> terms = new ArrayList<>();
    for (long index = first; index <= last; index++) {
      scope.values().set(slot, Node.constant((double) index));
      terms.add(visit(loop.operand(3), scope));
    }
    scope.names().remove(slot);
    scope.values().remove(slot);
    return loop.text().equals("sum") ? graph.sum(terms) : graph.product(terms);
  }

  private long wholeNumber(Syntax syntax, Scope scope, String role) {
    Node node = visit(syntax, scope);
    if (!node.isConstant()) {
      throw scope.error(syntax, role + " cannot depend on the coordinates.");
    }
    if (Math.abs(node.value) > LARGEST_INDEX) {
      throw scope.error(syntax, role + " of " + node.value + " is too large.");
    }
    if (Math.abs(node.value - Math.rint(node.value)) > ROUNDING) {
      throw scope.error(syntax, role + " must be a whole number, not " + node.value + ".");
    }
    return Math.round(node.value);
  }

  private static Node defined(Node result, Syntax syntax, Scope scope) {
    if (result.isConstant() && Double.isNaN(result.value)) {
      throw scope.error(syntax, Text.quote(syntax.text()) + " is undefined for these numbers.");
    }
    return result;
  }
}
