package isst.model.expression;

import isst.input.InputException;
import isst.input.Text;
import isst.model.ObservableNames;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The names that a set of formulas may use. */
final class Symbols {
  static final String PI = "pi";

  private final Map<String, Symbol> byName = new LinkedHashMap<>();

  /** What a name stands for. */
  sealed interface Symbol {}

  /** A coordinate, a column or a parameter. A scalar has one element. */
  record Variable(boolean isArray, int length, IntFunction<Node> element) implements Symbol {}

  /** A named formula, with the names of its arguments if it has any. */
  record Definition(List<String> arguments, Formula formula, Syntax body) implements Symbol {
    static Definition of(Formula formula) {
      return new Definition(List.of(), formula, Parser.parse(formula));
    }
  }

  Symbols() {
    byName.put(PI, new Variable(false, 1, index -> Node.constant(Math.PI)));
  }

  /** Adds a name, or refuses it with a message that starts with the label. */
  void declare(String label, String name, Symbol symbol) {
    ObservableNames.requireWellFormed(label, name);
    if (byName.putIfAbsent(name, symbol) != null) {
      throw new InputException(label + ": the name " + Text.quote(name) + " is already in use.");
    }
  }

  /** Adds a name unless it is in use, in which case formulas go on meaning the earlier one. */
  void offer(String name, Symbol symbol) {
    byName.putIfAbsent(name, symbol);
  }

  /** Adds a definition whose signature is like "r" or "r2(i, j)". */
  void define(String signature, Formula formula) {
    Formula heading = new Formula(formula.label() + " (its name)", signature);
    Syntax head = Parser.parse(heading);
    if (head.kind() != Syntax.Kind.NAME && head.kind() != Syntax.Kind.CALL) {
      throw heading.error(head.offset(), "expected a name, or one with arguments like f(i, j).");
    }
    if (head.kind() == Syntax.Kind.CALL && Builtins.names().contains(head.text())) {
      throw heading.error(head.offset(), Text.quote(head.text()) + " is a built-in function.");
    }
    Set<String> arguments = new LinkedHashSet<>();
    for (Syntax argument : head.operands()) {
      if (argument.kind() != Syntax.Kind.NAME || !arguments.add(argument.text())) {
        throw heading.error(argument.offset(), "each argument needs a name of its own.");
      }
    }
    Definition definition = new Definition(List.copyOf(arguments), formula, Parser.parse(formula));
    declare(formula.label(), head.text(), definition);
  }

  @Nullable Symbol find(String name) {
    return byName.get(name);
  }

  /** The names, in the order of their declaration. */
  Set<String> names() {
    return byName.keySet();
  }
}
