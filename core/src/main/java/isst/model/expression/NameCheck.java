package isst.model.expression;

import isst.input.InputException;
import isst.input.Text;
import isst.model.expression.Symbols.Definition;
import isst.model.expression.Symbols.Matrix;
import isst.model.expression.Symbols.Symbol;
import isst.model.expression.Symbols.Variable;
import isst.model.prior.Law;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds unknown and misused names, cycles, and definitions that nest too deep. It checks all the
 * text, so it also finds mistakes in an unused definition, an empty sum or a branch not taken.
 */
final class NameCheck {
  /** What other languages call some functions. */
  private static final Map<String, String> OTHER_SPELLINGS =
      Map.of("ln", "log", "log_sum_exp", "logaddexp", "logsumexp", "logaddexp");

  private final Symbols symbols;
  private final IdentityHashMap<Definition, Integer> heights = new IdentityHashMap<>();

  /** The names of the definitions that are being checked, outermost first, for finding cycles. */
  private final List<String> path = new ArrayList<>();

  /** The definitions at which recursions close. Every cycle of definitions has one. */
  private final Set<String> recursive = new HashSet<>();

  private boolean hasCheckedAll;

  NameCheck(Symbols symbols) {
    this.symbols = symbols;
  }

  /** Checks every definition, prior and bound among the symbols, unless that has been done. */
  void checkAll() {
    if (hasCheckedAll) {
      return;
    }
    hasCheckedAll = true;
    for (String name : symbols.names()) {
      path.add(name);
      formulasOf(symbols.find(name)).forEach(this::check);
      path.clear();
    }
  }

  /** Whether a recursion closes at this definition, so that it cannot simply be inlined. */
  boolean isRecursive(String name) {
    return recursive.contains(name);
  }

  boolean hasRecursion() {
    return !recursive.isEmpty();
  }

  private static List<Definition> formulasOf(@Nullable Symbol symbol) {
    if (symbol instanceof Definition definition) {
      return List.of(definition);
    }
    return symbol instanceof Variable variable ? variable.needs().get() : List.of();
  }

  /** Checks a formula, which need not be among the symbols. */
  void check(Definition definition) {
    heightOf(definition, 0);
  }

  private int heightOf(Definition definition, int depth) {
    Integer height = heights.get(definition);
    if (height == null) {
      List<String> locals = new ArrayList<>(definition.arguments());
      height = visit(definition.body(), definition.formula(), locals, depth);
      heights.put(definition, height);
    }
    return height;
  }

  /** Checks a subexpression at the given depth in the syntax tree, and returns its height. */
  private int visit(Syntax syntax, Formula formula, List<String> locals, int depth) {
    requireShallow(depth, syntax, formula);
    Optional<Syntax> rewritten = TableFunctions.rewrite(syntax, formula, symbols);
    if (rewritten.isPresent()) {
      return visit(rewritten.get(), formula, locals, depth);
    } else if (syntax.isLoop()) {
      return 1 + visitLoop(syntax, formula, locals, depth + 1);
    }
    Symbol used =
        switch (syntax.form()) {
          case NAME, ELEMENT -> resolveValue(syntax, formula, locals);
          case CALL -> resolveCall(syntax, formula, locals);
          default -> null;
        };
    int below = 0;
    for (Syntax operand : syntax.operands()) {
      below = Math.max(below, visit(operand, formula, locals, depth + 1));
    }
    if (path.contains(syntax.text()) && !formulasOf(used).isEmpty()) {
      closeCycle(syntax, formula);
    } else if (!formulasOf(used).isEmpty()) {
      path.add(syntax.text());
      for (Definition definition : formulasOf(used)) {
        below = Math.max(below, heightOf(definition, depth + 1));
      }
      path.remove(path.size() - 1);
      requireShallow(depth + below, syntax, formula);
    }
    return 1 + below;
  }

  /** A cycle is allowed if all its formulas take an index, and at most one is a coordinate's. */
  private void closeCycle(Syntax use, Formula formula) {
    List<String> cycle = path.subList(path.indexOf(use.text()), path.size());
    List<Symbol> members = cycle.stream().map(symbols::find).map(Objects::requireNonNull).toList();
    boolean isIndexed =
        members.stream()
            .flatMap(member -> formulasOf(member).stream())
            .noneMatch(each -> each.arguments().isEmpty());
    if (!isIndexed || members.stream().filter(Variable.class::isInstance).count() > 1) {
      String what = members.get(0) instanceof Variable ? "a prior or a bound" : "a definition";
      throw formula.error(
          use.offset(),
          "%s depends on itself: %s -> %s."
              .formatted(what, String.join(" -> ", cycle), use.text()));
    } else if (members.get(0) instanceof Definition) {
      recursive.add(use.text());
    }
  }

  private int visitLoop(Syntax loop, Formula formula, List<String> locals, int depth) {
    if (loop.operands().size() != 4 || loop.operand(0).form() != Syntax.Form.NAME) {
      throw formula.error(
          loop.offset(), "write " + loop.text() + "(i, first, last, term), with any name for i.");
    }
    int first = visit(loop.operand(1), formula, locals, depth);
    int last = visit(loop.operand(2), formula, locals, depth);
    locals.add(loop.operand(0).text());
    int term = visit(loop.operand(3), formula, locals, depth);
    locals.remove(locals.size() - 1);
    return Math.max(term, Math.max(first, last));
  }

  private @Nullable Symbol resolveValue(Syntax use, Formula formula, List<String> locals) {
    String name = use.text();
    boolean local = locals.contains(name);
    Symbol symbol = local ? null : symbols.find(name);
    if (!local && symbol == null) {
      if (Symbols.functionNames().contains(name)) {
        throw misuse(use, formula, "is a function, and needs arguments in ( ).");
      }
      List<String> known = Stream.concat(locals.stream(), symbols.names().stream()).toList();
      String hint = Text.suggestion(name, known) + symbols.columnHint(name);
      throw formula.error(use.offset(), "unknown name " + Text.quote(name) + "." + hint);
    }
    if (symbol instanceof Matrix) {
      if (use.operands().size() != 2) {
        throw misuse(
            use, formula, "is a matrix. Write %1$s[i, j], or dot(%1$s[i], b).".formatted(name));
      }
      return symbol;
    } else if (use.operands().size() > 1) {
      throw misuse(
          use,
          formula,
          "takes one index. Lay its rows end to end, as in %s[i * n + j].".formatted(name));
    }
    boolean isArray = symbol instanceof Variable variable && variable.isArray();
    if (isArray != (use.form() == Syntax.Form.ELEMENT)) {
      throw misuse(
          use,
          formula,
          isArray
              ? "is an array, and needs an index."
              : "is not an array." + symbols.columnHint(name));
    }
    if (symbol instanceof Definition definition) {
      int count = definition.arguments().size();
      requireArguments(0, count, count, use, formula);
    }
    return symbol;
  }

  private @Nullable Definition resolveCall(Syntax call, Formula formula, List<String> locals) {
    String name = call.text();
    int given = call.operands().size();
    Builtins.Builtin builtin = symbols.function(name);
    if (builtin != null) {
      requireArguments(given, builtin.minArgs(), builtin.maxArgs(), call, formula);
      return null;
    }
    Optional<Law> law = symbols.generator(name);
    if (law.isPresent()) {
      int count = law.get().parameters().size();
      requireArguments(given, count, count, call, formula);
      return null;
    }
    Symbol symbol = symbols.find(name);
    if (symbol instanceof Definition definition) {
      int count = definition.arguments().size();
      requireArguments(given, count, count, call, formula);
      return definition;
    }
    if (symbol != null || locals.contains(name)) {
      throw misuse(call, formula, "is not a function. Multiply with *, and index with [ ].");
    }
    List<String> known = new ArrayList<>(Symbols.functionNames());
    symbols.names().stream().filter(n -> symbols.find(n) instanceof Definition).forEach(known::add);
    String hint = Text.suggestion(OTHER_SPELLINGS.getOrDefault(name, name), known);
    String where =
        hint.isEmpty()
            ? " Densities are called normal_lpdf, poisson_lpmf and so on; see formulas.md and distributions.md in docs/models."
            : "";
    throw formula.error(call.offset(), "unknown function " + Text.quote(name) + "." + hint + where);
  }

  private static void requireArguments(
      int given, int minArgs, int maxArgs, Syntax use, Formula formula) {
    if (given < minArgs || given > maxArgs) {
      String count = (maxArgs > minArgs ? "at least " : "") + minArgs;
      String noun = minArgs == 1 ? " argument" : " arguments";
      throw misuse(use, formula, "takes " + count + noun + ", not " + given + ".");
    }
  }

  private static void requireShallow(int depth, Syntax syntax, Formula formula) {
    if (depth > FormulaLimits.DEPTH) {
      throw formula.error(
          syntax.offset(),
          "with their definitions, formulas may nest at most " + FormulaLimits.DEPTH + " deep.");
    }
  }

  private static InputException misuse(Syntax use, Formula formula, String reason) {
    return formula.error(use.offset(), Text.quote(use.text()) + " " + reason);
  }
}
