package isst.results;

import isst.checks.MoleculeChecks;
import isst.checks.PriorChecks;
import isst.checks.SamplingChecks;
import isst.diagnostics.Diagnostic;
import isst.experiment.Experiment;
import isst.experiment.Progress;
import isst.experiment.Sampler;
import isst.windows.WindowChecks;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Gathers what all the checks find. */
final class Diagnosis {
  private Diagnosis() {}

  /** Returns the reasons to doubt a run, with faults of the input first. */
  static List<Diagnostic> of(Progress progress) {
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
}
