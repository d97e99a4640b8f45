package isst.model.expression;

import isst.input.InputException;
import isst.input.Text;
import isst.model.expression.Symbols.Definition;
import isst.model.expression.Symbols.Variable;
import isst.model.prior.CountFamily;
import isst.model.prior.Family;
import isst.model.prior.Law;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A coordinate's prior and bounds, parsed but not yet expanded into graph nodes.
 *
 * @param isOrdered whether an array's elements are the sorted draws of its prior
 */
record PriorSpec(
    @Nullable Prior prior,
    @Nullable Definition lower,
    @Nullable Definition upper,
    boolean isOrdered) {
  static final PriorSpec NONE = new PriorSpec(null, null, null, false);

  private static final String INDEX = "i";

  /** The index in a model that declares an i of its own. No formula can write this name. */
  private static final String HIDDEN_INDEX = "the index";

  /**
   * A prior's distribution, and the formulas of its arguments.
   *
   * @param isDirichlet whether the elements are gamma variables that are divided by their sum
   */
  record Prior(Law law, Formula formula, List<Definition> arguments, boolean isDirichlet) {
    private static final String DIRICHLET = "dirichlet";

    static Prior parse(Formula formula) {
      Syntax call = Parser.parse(formula);
      if (call.form() != Syntax.Form.CALL) {
        throw unknown(formula, call, "expected one distribution with its arguments.");
      }
      boolean isDirichlet = call.text().equals(DIRICHLET);
      Law law =
          Law.all().stream()
              .filter(
                  each ->
                      isDirichlet ? each == Family.GAMMA : each.formulaName().equals(call.text()))
              .findFirst()
              .orElseThrow(
                  () -> unknown(formula, call, "unknown prior " + Text.quote(call.text()) + "."));
      List<Syntax> given = new ArrayList<>(call.operands());
      if (isDirichlet) {
        given.add(new Syntax(Syntax.Form.NUMBER, "1", call.offset(), List.of()));
      }
      Prior prior =
          new Prior(
              law,
              formula,
              given.stream().map(each -> new Definition(List.of(), formula, each)).toList(),
              isDirichlet);
      if (given.size() != law.parameters().size()) {
        throw formula.error(call.offset(), "write " + prior.signature() + ".");
      }
      return prior;
    }

    String signature() {
      return isDirichlet ? DIRICHLET + "(alpha)" : law.signature();
    }

    String parameter(int index) {
      return isDirichlet ? "alpha" : law.parameters().get(index);
    }

    private static InputException unknown(Formula formula, Syntax call, String reason) {
      List<String> names =
          Stream.concat(Law.all().stream().map(Law::formulaName), Stream.of(DIRICHLET)).toList();
      String hint = call.form() == Syntax.Form.CALL ? Text.suggestion(call.text(), names) : "";
      String half = call.text().startsWith("half") ? " For half of one, add lower = 0." : "";
      String all = Law.all().stream().map(Law::signature).collect(Collectors.joining(", "));
      return formula.error(
          call.offset(), reason + hint + " The priors are " + all + ", dirichlet(alpha)." + half);
    }
  }

  boolean isEmpty() {
    return prior == null && !isBounded() && !isOrdered;
  }

  boolean isBounded() {
    return lower != null || upper != null;
  }

  boolean isInteger() {
    return prior != null && prior.law instanceof CountFamily;
  }

  boolean isSimplex() {
    return prior != null && prior.isDirichlet;
  }

  boolean has(Law law) {
    return prior != null && prior.law.equals(law);
  }

  /** The formulas of the prior's arguments and of the bounds. */
  List<Definition> formulas() {
    return Stream.concat(
            prior == null ? Stream.empty() : prior.arguments().stream(),
            Stream.of(lower, upper).filter(Objects::nonNull))
        .toList();
  }

  /** Whether the formulas take the element's index, as they may after {@link #ofArray}. */
  boolean isByElement() {
    return formulas().stream().anyMatch(formula -> !formula.arguments().isEmpty());
  }

  /** Returns this for an array. If any formula uses the element's index, they all take it. */
  PriorSpec ofArray(int length, Symbols symbols) {
    String index = symbols.find(INDEX) == null ? INDEX : HIDDEN_INDEX;
    PriorSpec indexed =
        map(
            formula ->
                new Definition(
                    List.of(index),
                    formula.formula(),
                    indexedAlpha(formula, index, length, symbols)));
    Set<String> names = new HashSet<>();
    indexed.formulas().forEach(formula -> Uses.addDirect(formula.body(), List.of(), names));
    return names.contains(index) ? indexed : this;
  }

  /** Returns a formula's body, with an index added if it is the array in dirichlet(alpha). */
  private Syntax indexedAlpha(Definition formula, String index, int length, Symbols symbols) {
    Syntax body = formula.body();
    if (isSimplex()
        && body.form() == Syntax.Form.NAME
        && symbols.find(body.text()) instanceof Variable alpha
        && alpha.isArray()) {
      if (alpha.length() != length) {
        throw formula
            .formula()
            .error(
                body.offset(),
                "alpha needs %s elements, not %s.".formatted(length, alpha.length()));
      }
      Syntax element = new Syntax(Syntax.Form.NAME, index, body.offset(), List.of());
      return new Syntax(Syntax.Form.ELEMENT, body.text(), body.offset(), List.of(element));
    }
    return body;
  }

  private PriorSpec map(UnaryOperator<Definition> change) {
    return new PriorSpec(
        prior == null
            ? null
            : new Prior(
                prior.law,
                prior.formula,
                prior.arguments.stream().map(change).toList(),
                prior.isDirichlet),
        lower == null ? null : change.apply(lower),
        upper == null ? null : change.apply(upper),
        isOrdered);
  }
}
