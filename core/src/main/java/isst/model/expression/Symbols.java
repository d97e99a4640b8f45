package isst.model.expression;

import isst.input.DataTable;
import isst.input.InputException;
import isst.input.Text;
import isst.model.ObservableNames;
import isst.model.graph.Node;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The names that a set of formulas may use. */
final class Symbols {
  private static final String PI = "pi";
  private static final String ROWS = "rows";

  private final Map<String, Symbol> byName = new LinkedHashMap<>();
  private @Nullable DataTable data;

  /** What a name stands for. */
  sealed interface Symbol {}

  /**
   * A coordinate, a column or a parameter. A scalar has one element.
   *
   * @param needs the formulas of a coordinate's prior and bounds
   */
  record Variable(boolean isArray, int length, IntFunction<Node> element, List<Definition> needs)
      implements Symbol {
    Variable(boolean isArray, int length, IntFunction<Node> element) {
      this(isArray, length, element, List.of());
    }
  }

  /** A named formula, with the names of its arguments if it has any. */
  record Definition(List<String> arguments, Formula formula, Syntax body) implements Symbol {
    static Definition of(Formula formula) {
      return new Definition(List.of(), formula, Parser.parse(formula));
    }

    Definition negated() {
      Syntax negation = new Syntax(Syntax.Kind.NEGATION, "-", body.offset(), List.of(body));
      return new Definition(arguments, formula, negation);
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

  /** Adds a table's columns, and their length. A scalar of the same name hides a column. */
  void offerColumns(DataTable table) {
    data = table;
    offer(ROWS, new Variable(false, 1, index -> Node.constant(table.rows())));
    for (String name : table.names()) {
      if (find(name) instanceof Variable other && other.isArray()) {
        throw table.headerError(
            Text.quote(name) + " names both a column and an array of the model. Rename one.");
      }
      DataTable.Column column = table.column(name);
      offer(name, new Variable(true, table.rows(), row -> Node.constant(column.number(row))));
    }
  }

  /** Returns a sentence on the data's columns for a message about a name, or "" with no data. */
  String columnHint(String name) {
    if (data == null) {
      return "";
    }
    return data.names().contains(name)
        ? " It hides the data's column of that name: rename one."
        : " " + data.describeColumns();
  }

  /**
   * Returns the function that a call means, unless it is a definition. A definition with arguments
   * may take the name of a density.
   */
  Builtins.@Nullable Builtin function(String name) {
    boolean defined = find(name) instanceof Definition own && !own.arguments().isEmpty();
    return defined ? null : Builtins.function(name);
  }

  /** Adds a definition whose signature is like "r" or "r2(i, j)". */
  void define(String signature, Formula formula) {
    Formula heading = new Formula(formula.label() + " (its name)", signature);
    Syntax head = Parser.parse(heading);
    if (head.kind() != Syntax.Kind.NAME && head.kind() != Syntax.Kind.CALL) {
      throw heading.error(head.offset(), "expected a name, or one with arguments like f(i, j).");
    }
    if (head.kind() == Syntax.Kind.CALL && Builtins.isReserved(head.text())) {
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
