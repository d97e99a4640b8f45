package isst.results;

import isst.checks.MoleculeChecks;
import isst.checks.PriorChecks;
import isst.checks.SamplingChecks;
import isst.diagnostics.Answer;
import isst.diagnostics.Diagnostic;
import isst.diagnostics.Scope;
import isst.diagnostics.Verdict;
import isst.experiment.Experiment;
import isst.experiment.Progress;
import isst.experiment.Sampler;
import isst.model.Observable;
import isst.windows.WindowChecks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Whether to trust a run. It holds none of the run's sums.
 *
 * @param averages the verdict on the averages that were asked for
 * @param logZ the verdict on log Z at the β that were asked for
 * @param warnings what makes a verdict doubtful or the input suspect, with the input's faults first
 * @param notes the other diagnostics, which affect neither verdict
 * @param doubts every result that is in doubt, whether or not it was asked for
 */
public record Diagnosis(
    Verdict averages,
    Verdict logZ,
    List<Diagnostic> warnings,
    List<Diagnostic> notes,
    List<Scope> doubts) {

  /** Runs all the checks, and judges what they find. */
  public static Diagnosis of(Progress progress) {
    List<Diagnostic> found = check(progress);
    List<Diagnostic> warnings = new ArrayList<>();
    List<Diagnostic> notes = new ArrayList<>();
    for (Diagnostic each : found) {
      Diagnostic judged = each.on(each.scope().limitedTo(affected(each.scope(), progress)));
      (judged.affects().isEmpty() && !each.code().suspectsInput() ? notes : warnings).add(judged);
    }
    return new Diagnosis(
        verdict(Answer.AVERAGES, warnings),
        hasLogZ(progress.experiment()) ? verdict(Answer.LOG_Z, warnings) : Verdict.NONE,
        List.copyOf(warnings),
        List.copyOf(notes),
        found.stream().map(Diagnostic::scope).distinct().toList());
  }

  /** Whether log Z, the energy and the heat capacity at a reported β can all be used. */
  public boolean isSound(double beta) {
    return isSound(beta, Observable.ENERGY)
        && doubts.stream().noneMatch(doubt -> doubt.covers(Answer.LOG_Z, beta));
  }

  /** Whether an observable's average at a reported β can be used. */
  public boolean isSound(double beta, String observable) {
    return doubts.stream().noneMatch(doubt -> doubt.covers(observable, beta));
  }

  private static List<Diagnostic> check(Progress progress) {
    Experiment experiment = progress.experiment();
    Sampler sampler = experiment.sampler();
    return Stream.of(
            MoleculeChecks.all(experiment.model(), progress.estimates()),
            PriorChecks.all(experiment),
            WindowChecks.all(progress),
            sampler.checks(progress),
            new SamplingChecks(progress).all())
        .flatMap(checks -> checks.flatMap(Optional::stream))
        .map(found -> found.withBestCure(sampler.cure(found.cures().get(0), experiment)))
        .toList();
  }

  /** Returns the answers of which a scope covers a part that was asked for. */
  private static List<Answer> affected(Scope scope, Progress progress) {
    double[] asked = progress.estimates().index().observation().betas();
    return scope.answers().stream()
        .filter(answer -> answer != Answer.LOG_Z || hasLogZ(progress.experiment()))
        .filter(answer -> Arrays.stream(asked).anyMatch(beta -> scope.covers(answer, beta)))
        .toList();
  }

  private static boolean hasLogZ(Experiment experiment) {
    return experiment.ladder().betaMin() < experiment.ladder().betaMax()
        && experiment.improperCoordinate().isEmpty();
  }

  private static Verdict verdict(Answer answer, List<Diagnostic> warnings) {
    return warnings.stream().anyMatch(warning -> warning.affects().contains(answer))
        ? Verdict.DOUBTFUL
        : Verdict.SOUND;
  }
}
