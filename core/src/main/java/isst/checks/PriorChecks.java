package isst.checks;

import isst.diagnostics.Code;
import isst.diagnostics.Cure;
import isst.diagnostics.Diagnostic;
import isst.experiment.Experiment;
import isst.model.Trait;
import java.util.Optional;
import java.util.stream.Stream;

/** Checks the prior, if the range reaches β = 0 where it is sampled alone. */
public final class PriorChecks {
  private PriorChecks() {}

  /** Returns what each check finds. */
  public static Stream<Optional<Diagnostic>> all(Experiment experiment) {
    Optional<Diagnostic> improper =
        experiment
            .improperCoordinate()
            .map(
                name ->
                    Diagnostic.of(Code.IMPROPER_PRIOR, Cure.GIVE_PRIOR).with("coordinate", name));
    return Stream.of(
        improper,
        Diagnostic.of(Code.SOFT_WALL, Cure.BOUNDS)
            .when(experiment.ladder().betaMin() == 0 && experiment.model().is(Trait.SOFT_WALL)));
  }
}
