package isst.checks;

import isst.diagnostics.Code;
import isst.diagnostics.Cure;
import isst.diagnostics.Diagnostic;
import isst.diagnostics.Scope;
import isst.model.Model;
import isst.model.Trait;
import isst.model.expression.ExpressionModel;
import java.util.List;
import java.util.Optional;

/**
 * The coordinates along which the energy is flat, such as a free cluster's. They have no
 * equilibrium, and are observed only because every coordinate of a formula is.
 */
final class FreeCoordinates {
  private FreeCoordinates() {}

  /** Returns their names. A likelihood has none, since its parameters are what was asked for. */
  static List<String> of(Model model) {
    return !model.is(Trait.LIKELIHOOD) && model.base() instanceof ExpressionModel formulas
        ? formulas.freeCoordinates()
        : List.of();
  }

  /** Returns the note that marks their rows. */
  static Optional<Diagnostic> note(Model model) {
    List<String> free = of(model);
    return free.stream()
        .findFirst()
        .map(
            first ->
                Diagnostic.of(Code.FREE_COORDINATE, Cure.OBSERVE_DIFFERENCES)
                    .with("observable", first)
                    .on(Scope.union(free.stream().map(Scope::averagesOf)))
                    .asNote());
  }
}
