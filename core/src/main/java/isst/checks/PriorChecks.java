package isst.checks;

import isst.diagnostics.Code;
import isst.diagnostics.Cure;
import isst.diagnostics.Diagnostic;
import isst.experiment.Experiment;
import isst.experiment.PriorReach;
import isst.experiment.Progress;
import isst.model.Trait;
import java.util.Optional;
import java.util.stream.Stream;

/** Checks the prior, and what a run has met in its tails. */
public final class PriorChecks {
  private PriorChecks() {}

  /** Returns what each check of a run's walkers finds. */
  public static Stream<Optional<Diagnostic>> inTails(Progress progress) {
    PriorReach reach =
        PriorReach.in(progress.tuning()).orElse(PriorReach.START).after(progress.tally());
    boolean isBare = progress.experiment().model().is(Trait.BARE_DENSITY);
    return Stream.of(
        Optional.of(reach.overflowing())
            .filter(coordinate -> coordinate >= 0)
            .map(progress.experiment().model()::coordinateName)
            .map(
                name ->
                    Diagnostic.of(Code.VAGUE_PRIOR, Cure.NARROWER_PRIOR).with("coordinate", name)),
        Diagnostic.of(isBare ? Code.DENSITY_FAILED : Code.FAILED_IN_TAIL, Cure.DEFINE_IN_TAIL)
            .with("points", reach.failures())
            .when(reach.failures() > 0));
  }

  /** Returns what each check of the prior itself finds. */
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
