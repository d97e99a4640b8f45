package isst.model.expression;

import isst.input.Column;
import isst.input.InputException;
import isst.model.expression.Symbols.Matrix;
import isst.model.expression.Symbols.Symbol;
import isst.model.expression.Symbols.Variable;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Rewrites the functions of whole columns, arrays and matrices as ordinary syntax. */
final class TableFunctions {
  static final List<String> NAMES = List.of("cols", "dot", "is_missing", "level", "levels");

  /** The index of a dot product. No formula can write this name, so it hides none. */
  private static final String INDEX = "index of dot";

  private final Syntax call;
  private final Formula formula;
  private final Symbols symbols;

  private TableFunctions(Syntax call, Formula formula, Symbols symbols) {
    this.call = call;
    this.formula = formula;
    this.symbols = symbols;
  }

  /** Returns what a call stands for, unless it is of another function or the user's own. */
  static Optional<Syntax> rewrite(Syntax call, Formula formula, Symbols symbols) {
    return call.form() == Syntax.Form.CALL
            && NAMES.contains(call.text())
            && !symbols.isRedefined(call.text())
        ? Optional.of(new TableFunctions(call, formula, symbols).rewrite())
        : Optional.empty();
  }

  private Syntax rewrite() {
    if (call.operands().size() != (call.text().equals("dot") ? 2 : 1)) {
      throw misuse();
    }
    Syntax first = call.operand(0);
    return switch (call.text()) {
      case "dot" -> dot();
      case "levels" -> number(column(first, Syntax.Form.NAME).levels().size());
      case "cols" -> {
        if (first.form() == Syntax.Form.NAME
            && symbols.find(first.text()) instanceof Matrix matrix) {
          yield number(matrix.width());
        }
        throw misuse();
      }
      default -> {
        column(first, Syntax.Form.ELEMENT);
        String view = call.text().equals("level") ? Symbols.LEVELS : Symbols.GAPS;
        yield new Syntax(
            Syntax.Form.ELEMENT, first.text() + view, first.offset(), first.operands());
      }
    };
  }

  private Column column(Syntax syntax, Syntax.Form form) {
    return symbols
        .column(syntax.text())
        .filter(found -> syntax.form() == form)
        .orElseThrow(this::misuse);
  }

  private Syntax dot() {
    int length = lengthOf(call.operand(0));
    if (lengthOf(call.operand(1)) != length) {
      throw formula.error(
          call.offset(),
          "dot needs equal lengths, not %s and %s.".formatted(length, lengthOf(call.operand(1))));
    }
    Syntax index = syntax(Syntax.Form.NAME, INDEX);
    Syntax times = syntax(Syntax.Form.LINK, "*", indexed(call.operand(1), index));
    Syntax term = syntax(Syntax.Form.CHAIN, "", indexed(call.operand(0), index), times);
    return syntax(Syntax.Form.CALL, "sum", index, number(0), number(length - 1), term);
  }

  private int lengthOf(Syntax vector) {
    Symbol symbol = symbols.find(vector.text());
    if (vector.form() == Syntax.Form.NAME && symbol instanceof Variable array && array.isArray()) {
      return array.length();
    } else if (vector.form() == Syntax.Form.ELEMENT
        && vector.operands().size() == 1
        && symbol instanceof Matrix matrix) {
      return matrix.width();
    }
    throw misuse();
  }

  private static Syntax indexed(Syntax vector, Syntax index) {
    List<Syntax> indices = Stream.concat(vector.operands().stream(), Stream.of(index)).toList();
    return new Syntax(Syntax.Form.ELEMENT, vector.text(), vector.offset(), indices);
  }

  private Syntax number(int value) {
    return syntax(Syntax.Form.NUMBER, Integer.toString(value));
  }

  private Syntax syntax(Syntax.Form form, String text, Syntax... operands) {
    return new Syntax(form, text, call.offset(), List.of(operands));
  }

  private InputException misuse() {
    String usage =
        switch (call.text()) {
          case "dot" -> "dot(X[i], b), where each side is an array or a row of a matrix.";
          case "cols" -> "cols(X), where X is one of system.matrices.";
          case "levels" -> "levels(g), where g is a column of the data." + symbols.columnHint("");
          default ->
              call.text() + "(y[i]), where y is a column of the data." + symbols.columnHint("");
        };
    return formula.error(call.offset(), "write " + usage);
  }
}
