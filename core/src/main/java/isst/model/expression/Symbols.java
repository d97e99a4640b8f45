package isst.model.expression;

import isst.input.Column;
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
   * A coordinate, a data column or a parameter. A scalar has one element.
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
      Syntax negation = new Syntax(Syntax.Form.NEGATION, "-", body.offset(), List.of(body));
      return new Definition(arguments, formula, negation);
    }
  }

  Symbols() {
    byName.put(PI, new Variable(false, 1, index -> Node.constant(Math.PI)));
  }

  /** Adds a name. If it is malformed or in use, throws an error that starts with the label. */
  void declare(String label, String name, Symbol symbol) {
    ObservableNames.requireWellFormed(label, name);
    if (byName.putIfAbsent(name, symbol) != null) {
      throw new InputException(label + ": the name " + Text.quote(name) + " is already in use.");
    }
  }

  /** Adds a name unless it is in use, in which case it keeps its earlier meaning. */
  void addIfAbsent(String name, Symbol symbol) {
    byName.putIfAbsent(name, symbol);
  }

  /** Adds a table's columns, and their length. A scalar of the same name hides a column. */
  void declareColumns(DataTable table) {
    data = table;
    addIfAbsent(ROWS, new Variable(false, 1, index -> Node.constant(table.rows())));
    for (String name : table.names()) {
      if (find(name) instanceof Variable other && other.isArray()) {
        throw table.headerError(
            Text.quote(name) + " names both a column and an array of the model. Rename one.");
      }
      Column column = table.column(name);
      addIfAbsent(name, new Variable(true, table.rows(), row -> Node.constant(column.number(row))));
    }
  }

  /**
   * Returns a hint about the data's columns for an error about a name, or "" if there is no data.
   */
  String columnHint(String name) {
    if (data == null) {
      return "";
    }
    return data.names().contains(name)
        ? " It hides the data's column of that name: rename one."
        : " " + data.describeColumns();
  }

  /**
   * Returns the built-in function with this name, or null if there is none or the user has
   * redefined it. Only the densities can be redefined.
   */
  Builtins.@Nullable Builtin function(String name) {
    boolean defined = find(name) instanceof Definition own && !own.arguments().isEmpty();
    return defined ? null : Builtins.function(name);
  }

  /** Adds a definition whose signature is like "r" or "r2(i, j)". */
  void define(String signature, Formula formula) {
    Formula heading = new Formula(formula.label() + " (its name)", signature);
    Syntax head = Parser.parse(heading);
    if (head.form() != Syntax.Form.NAME && head.form() != Syntax.Form.CALL) {
      throw heading.error(head.offset(), "expected a name, or one with arguments like f(i, j).");
    }
    if (head.form() == Syntax.Form.CALL && Builtins.isReserved(head.text())) {
      throw heading.error(head.offset(), Text.quote(head.text()) + " is a built-in function.");
    }
    Set<String> arguments = new LinkedHashSet<>();
    for (Syntax argument : head.operands()) {
      if (argument.form() != Syntax.Form.NAME || !arguments.add(argument.text())) {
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
