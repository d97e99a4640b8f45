package isst.model.expression;

import isst.input.InputException;
import isst.input.Text;
import isst.model.expression.Syntax.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses one formula by recursive descent. */
final class Parser {
  private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

  /** Binary operators from the loosest to the tightest, apart from powers. */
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
    if (formula.text().length() > Limits.LENGTH) {
      throw formula.error(
          Limits.LENGTH, "a formula may have at most " + Limits.LENGTH + " characters.");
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
    List<Syntax> parts = new ArrayList<>();
    parts.add(chain(level + 1));
    while (true) {
      int offset = skipSpace();
      String operator = acceptAny(OPERATORS.get(level));
      if (operator == null) {
        return parts.size() == 1 ? parts.get(0) : new Syntax(Kind.CHAIN, "", start, parts);
      }
      if (level == 0 && parts.size() > 1) {
        throw formula.error(offset, "comparisons do not chain. Write (a < b) * (b < c).");
      }
      parts.add(new Syntax(Kind.LINK, operator, offset, List.of(chain(level + 1))));
    }
  }

  /** Every recursion passes through here, so this is where nesting is counted. */
  private Syntax signed() {
    int offset = skipSpace();
    if (nesting++ > Limits.NESTING) {
      throw formula.error(offset, "a formula may nest at most " + Limits.NESTING + " deep.");
    }
    Syntax result;
    if (accept("-")) {
      result = new Syntax(Kind.NEGATION, "-", offset, List.of(signed()));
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
    Syntax exponent = new Syntax(Kind.LINK, "^", offset, List.of(signed()));
    return new Syntax(Kind.CHAIN, "", base.offset(), List.of(base, exponent));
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
      return new Syntax(Kind.NUMBER, number.group(), offset, List.of());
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
      Syntax index = chain(0);
      require("]");
      return new Syntax(Kind.ELEMENT, name, offset, List.of(index));
    }
    if (!accept("(")) {
      return new Syntax(Kind.NAME, name, offset, List.of());
    }
    List<Syntax> arguments = new ArrayList<>();
    // Stan puts a bar after a density's first argument.
    boolean density = name.endsWith("_lpdf") || name.endsWith("_lpmf");
    do {
      arguments.add(chain(0));
    } while (accept(",") || (density && arguments.size() == 1 && accept("|")));
    require(")");
    return new Syntax(Kind.CALL, name, offset, arguments);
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
    return formula.error(at, "expected " + what + ", but found " + found + ".");
  }
}
