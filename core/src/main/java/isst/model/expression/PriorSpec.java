package isst.model.expression;

import isst.input.InputException;
import isst.input.Text;
import isst.model.expression.Symbols.Definition;
import isst.model.prior.Family;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A coordinate's prior and bounds, parsed but not yet expanded into graph nodes. */
record PriorSpec(@Nullable Prior prior, @Nullable Definition lower, @Nullable Definition upper) {
  static final PriorSpec NONE = new PriorSpec(null, null, null);

  /** A prior's distribution family, and the formulas of its arguments. */
  record Prior(Family family, Formula formula, List<Definition> arguments) {
    static Prior parse(Formula formula) {
      Syntax call = Parser.parse(formula);
      if (call.form() != Syntax.Form.CALL) {
        throw unknown(formula, call, "expected one distribution with its arguments.");
      }
      Family family =
          Family.named(call.text())
              .orElseThrow(
                  () -> unknown(formula, call, "unknown prior " + Text.quote(call.text()) + "."));
      if (call.operands().size() != family.parameters().size()) {
        throw formula.error(call.offset(), "write " + family.signature() + ".");
      }
      return new Prior(
          family,
          formula,
          call.operands().stream().map(arg -> new Definition(List.of(), formula, arg)).toList());
    }

    private static InputException unknown(Formula formula, Syntax call, String reason) {
      List<String> names = Arrays.stream(Family.values()).map(Family::formulaName).toList();
      String hint = call.form() == Syntax.Form.CALL ? Text.suggestion(call.text(), names) : "";
      String half = call.text().startsWith("half") ? " For half of one, add lower = 0." : "";
      String all =
          Arrays.stream(Family.values()).map(Family::signature).collect(Collectors.joining(", "));
      return formula.error(call.offset(), reason + hint + " The priors are " + all + "." + half);
    }
  }

  boolean isEmpty() {
    return prior == null && lower == null && upper == null;
  }

  /** The formulas of the prior's arguments and of the bounds. */
  List<Definition> formulas() {
    return Stream.concat(
            prior == null ? Stream.empty() : prior.arguments().stream(),
            Stream.of(lower, upper).filter(Objects::nonNull))
        .toList();
  }
}
