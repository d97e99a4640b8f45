package isst.model.expression;

import isst.input.InputException;
import isst.input.Text;
import isst.model.expression.Syntax.Form;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses one formula by recursive descent. */
final class Parser {
  private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

  /** The binary operators, from the lowest precedence to the highest. Powers are parsed apart. */
  private static final List<List<String>> OPERATORS =
      List.of(List.of("<=", ">=", "==", "!=", "<", ">"), List.of("+", "-"), List.of("*", "/", "%"));

  private final Formula formula;
  private final String text;
  private int at;
  private int nesting;

  private Parser(Formula formula) {
    this.formula = formula;
    text = formula.text();
  }

  static Syntax parse(Formula formula) {
    if (formula.text().length() > FormulaLimits.LENGTH) {
      throw formula.error(
          FormulaLimits.LENGTH,
          "a formula may have at most " + FormulaLimits.LENGTH + " characters.");
    }
    Parser parser = new Parser(formula);
    Syntax syntax = parser.chain(0);
    if (parser.skipSpace() < parser.text.length()) {
      throw parser.expected("an operator such as * or +");
    }
    return syntax;
  }

  private Syntax chain(int level) {
    if (level == OPERATORS.size()) {
      return signed();
    }
    int start = skipSpace();
    List<Syntax> operands = new ArrayList<>();
    operands.add(chain(level + 1));
    while (true) {
      int offset = skipSpace();
      String operator = acceptAny(OPERATORS.get(level));
      if (operator == null) {
        return operands.size() == 1 ? operands.get(0) : new Syntax(Form.CHAIN, "", start, operands);
      }
      if (level == 0 && operands.size() > 1) {
        throw formula.error(offset, "comparisons do not chain. Write (a < b) * (b < c).");
      }
      operands.add(new Syntax(Form.LINK, operator, offset, List.of(chain(level + 1))));
    }
  }

  /** Parses an operand with optional signs. All recursion passes here, so this counts nesting. */
  private Syntax signed() {
    int offset = skipSpace();
    if (nesting++ > FormulaLimits.NESTING) {
      throw formula.error(offset, "a formula may nest at most " + FormulaLimits.NESTING + " deep.");
    }
    Syntax result;
    if (accept("-")) {
      result = new Syntax(Form.NEGATION, "-", offset, List.of(signed()));
    } else {
      result = accept("+") ? signed() : power();
    }
    nesting--;
    return result;
  }

  private Syntax power() {
    Syntax base = atom();
    int offset = skipSpace();
    if (!accept("^") && !accept("**")) {
      return base;
    }
    Syntax exponent = new Syntax(Form.LINK, "^", offset, List.of(signed()));
    return new Syntax(Form.CHAIN, "", base.offset(), List.of(base, exponent));
  }

  private Syntax atom() {
    int offset = skipSpace();
    if (accept("(")) {
      Syntax inner = chain(0);
      require(")");
      return inner;
    }
    Matcher number = NUMBER.matcher(text).region(at, text.length());
    if (number.lookingAt()) {
      if (Double.isInfinite(Double.parseDouble(number.group()))) {
        throw formula.error(offset, "this number is too large.");
      }
      at = number.end();
      return new Syntax(Form.NUMBER, number.group(), offset, List.of());
    }
    while (at < text.length() && isInName(text.codePointAt(at))) {
      at = text.offsetByCodePoints(at, 1);
    }
    if (at == offset) {
      throw expected("a number, a name or '('");
    }
    return named(text.substring(offset, at), offset);
  }

  private Syntax named(String name, int offset) {
    if (accept("[")) {
      List<Syntax> indices = new ArrayList<>();
      do {
        indices.add(chain(0));
      } while (accept(","));
      require("]");
      return new Syntax(Form.ELEMENT, name, offset, indices);
    }
    if (!accept("(")) {
      return new Syntax(Form.NAME, name, offset, List.of());
    }
    List<Syntax> arguments = new ArrayList<>();
    // Accept Stan's notation, which has "|" after a density's first argument.
    boolean density = name.matches(".*_l(pdf|pmf|cdf|ccdf)");
    do {
      arguments.add(chain(0));
    } while (accept(",") || (density && arguments.size() == 1 && accept("|")));
    require(")");
    return new Syntax(Form.CALL, name, offset, arguments);
  }

  private static boolean isInName(int character) {
    return Character.isLetterOrDigit(character) || character == '_';
  }

  private int skipSpace() {
    while (at < text.length()
        && (Character.isWhitespace(text.charAt(at)) || Character.isSpaceChar(text.charAt(at)))) {
      at++;
    }
    return at;
  }

  private boolean accept(String symbol) {
    boolean found = text.startsWith(symbol, skipSpace());
    at += found ? symbol.length() : 0;
    return found;
  }

  private @Nullable String acceptAny(List<String> symbols) {
    for (String symbol : symbols) {
      if (accept(symbol)) {
        return symbol;
      }
    }
    return null;
  }

  private void require(String symbol) {
    if (!accept(symbol)) {
      throw expected("'" + symbol + "'");
    }
  }

  private InputException expected(String what) {
    if (at == text.length()) {
      int end = text.stripTrailing().length();
      return formula.error(end, "expected " + what + ", but the formula ends.");
    }
    String found = Text.quote(Character.toString(text.codePointAt(at)));
    String hint =
        "'\"".indexOf(text.charAt(at)) < 0
            ? ""
            : " Formulas have no text. A label is its index in sorted order, from 0.";
    return formula.error(at, "expected " + what + ", but found " + found + "." + hint);
  }
}
