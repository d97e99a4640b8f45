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

/** A coordinate's prior and bounds, as they were written. */
record Constraint(@Nullable Prior prior, @Nullable Definition lower, @Nullable Definition upper) {
  static final Constraint NONE = new Constraint(null, null, null);

  /** A family and its arguments. */
  record Prior(Family family, Formula formula, List<Definition> arguments) {
    static Prior parse(Formula formula) {
      Syntax call = Parser.parse(formula);
      if (call.kind() != Syntax.Kind.CALL) {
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
          call.operands().stream().map(part -> new Definition(List.of(), formula, part)).toList());
    }

    private static InputException unknown(Formula formula, Syntax call, String reason) {
      List<String> names = Arrays.stream(Family.values()).map(Family::title).toList();
      String hint = call.kind() == Syntax.Kind.CALL ? Text.suggestion(call.text(), names) : "";
      String half = call.text().startsWith("half") ? " For half of one, add lower = 0." : "";
      String all =
          Arrays.stream(Family.values()).map(Family::signature).collect(Collectors.joining(", "));
      return formula.error(call.offset(), reason + hint + " The priors are " + all + "." + half);
    }
  }

  boolean isEmpty() {
    return prior == null && lower == null && upper == null;
  }

  /** Every formula in it. */
  List<Definition> formulas() {
    return Stream.concat(
            prior == null ? Stream.empty() : prior.arguments().stream(),
            Stream.of(lower, upper).filter(Objects::nonNull))
        .toList();
  }
}
