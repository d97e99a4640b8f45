package isst.benchmarks.verdicts;

import isst.diagnostics.Answer;
import isst.diagnostics.Verdict;
import isst.engine.ThreadBackend;
import isst.estimate.Estimate;
import isst.experiment.Experiment;
import isst.input.InputException;
import isst.results.Diagnosis;
import isst.results.Findings;
import isst.results.RunResults;
import isst.spark.config.Job;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** One run of a problem, at one of its two lengths and with one seed. */
record Trial(Problem problem, Length length, int seed) {
  private static final long ROUND_STEPS = 1_000_000;

  /** The problem's length that is too short, or that of its configuration. */
  enum Length {
    SHORT,
    LONG;

    String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * What a run gave.
   *
   * @param results one for each of the problem's answers
   * @param failure why the run gave no numbers, if it failed
   */
  record Outcome(Trial trial, List<Result> results, long evaluations, Optional<String> failure) {}

  /**
   * Runs on one thread. The results of a run that fails are doubtful, and neither right nor off.
   */
  Outcome run() {
    List<String> settings = new ArrayList<>(List.of("run.seed=" + seed));
    if (length == Length.SHORT) {
      settings.add("run.steps=" + problem.shortSteps());
    }
    Experiment experiment = Job.load(problem.file(), settings).experiment(0);
    Findings findings;
    try {
      findings = new RunResults(ThreadBackend.run(experiment, 1, ROUND_STEPS)).findings();
    } catch (RuntimeException e) {
      List<Result> missing =
          problem.answers().entrySet().stream()
              .map(known -> Result.missing(known.getKey(), known.getValue()))
              .toList();
      return new Outcome(this, missing, 0, Optional.of(e.toString()));
    }
    List<Result> results =
        problem.answers().entrySet().stream()
            .map(known -> judge(known.getKey(), known.getValue(), findings))
            .toList();
    return new Outcome(this, results, findings.counts().evaluations(), Optional.empty());
  }

  private Result judge(String name, Estimate known, Findings findings) {
    Diagnosis diagnosis = findings.diagnosis();
    Findings.Thermodynamics coldest = findings.byBeta().get(findings.byBeta().size() - 1);
    boolean logZ = name.equals(Problem.LOG_Z);
    int column = findings.observables().indexOf(name);
    if (!logZ && column < 0) {
      throw new InputException(problem.file() + " has no observable '" + name + "'.");
    }
    return new Result(
        name,
        known,
        Optional.of(logZ ? coldest.logZ() : coldest.summaries().get(column).mean()),
        (logZ ? diagnosis.logZ() : diagnosis.averages()) == Verdict.SOUND,
        diagnosis.warnings().stream()
            .filter(warning -> warning.affects().contains(logZ ? Answer.LOG_Z : Answer.AVERAGES))
            .map(warning -> warning.code().id())
            .distinct()
            .toList());
  }

  @Override
  public String toString() {
    return problem.name() + ", " + length.word() + ", seed " + seed;
  }
}
