package isst.sampler.metropolis;

import isst.checks.Bearing;
import isst.checks.LadderChecks;
import isst.density.End;
import isst.density.Ladder;
import isst.diagnostics.Code;
import isst.diagnostics.Cure;
import isst.diagnostics.Diagnostic;
import isst.diagnostics.Scope;
import isst.experiment.Experiment;
import isst.experiment.Progress;
import isst.search.WellChecks;
import java.util.Optional;
import java.util.stream.Stream;

/** Checks that the exact terms agree with the ladder, and lack no mode. */
record MetropolisChecks(Progress progress) {
  /**
   * The factor by which a node's share of the samples may miss its target. It is large, because the
   * results come mostly from the exact terms.
   */
  private static final double IMBALANCE = 10;

  /** The two estimates of log Z may differ by this many standard errors, plus MIN_DIFFERENCE. */
  private static final double MAX_ERRORS_APART = 5;

  private static final double MIN_DIFFERENCE = 0.02;

  /**
   * The most that one group of walkers may move log Z, as a multiple of what a typical one does.
   */
  private static final double MAX_INFLUENCE = 30;

  /** In fewer steps than this a walker stands out by chance. */
  private static final long MIN_STEPS = 200;

  Stream<Optional<Diagnostic>> all() {
    Experiment experiment = progress.experiment();
    WellChecks wells = new WellChecks(progress);

    // The cold exact term includes every well found, but a run with windows may lack that term.
    boolean sentToWells = experiment.along().isEmpty() || progress.jumps();
    return Stream.of(
            Stream.of(
                sentToWells ? Optional.<Diagnostic>empty() : wells.missedWell(Cure.OTHER_WINDOWS)),
            ofExactTerms(),
            ofLadder())
        .flatMap(checks -> checks);
  }

  Stream<Optional<Diagnostic>> ofExactTerms() {
    return Stream.of(estimatesDisagree(), loneWalker());
  }

  /** The spacing check misjudges heavy tails. Nodes that cooling has placed by overlap skip it. */
  Stream<Optional<Diagnostic>> ofLadder() {
    LadderChecks ladder = new LadderChecks(progress);
    return Stream.concat(
        ladder.coverage(IMBALANCE),
        progress.experiment().placesNodes() ? Stream.empty() : ladder.spacing());
  }

  private Optional<Diagnostic> estimatesDisagree() {
    return progress
        .estimates()
        .logZDiscrepancy()
        .filter(gap -> Math.abs(gap.value()) > MAX_ERRORS_APART * gap.error() + MIN_DIFFERENCE)
        .map(
            gap ->
                Diagnostic.of(Code.ESTIMATES_DISAGREE, Cure.LONGER_WARM_UP)
                    .with("difference", gap.value())
                    .with("error", gap.error())
                    // If walkers have not crossed the ladder, then its estimate is the one at
                    // fault.
                    .on(
                        progress.hasCrossedLadder()
                            ? Scope.EVERYTHING
                            : new Bearing(progress).ofLadder()));
  }

  /**
   * A walker that falls into a well which the cold exact term lacks stays there, and stands out.
   */
  private Optional<Diagnostic> loneWalker() {
    Ladder ladder = progress.tuning().ladder();
    return progress
        .estimates()
        .largestInfluenceAgainstColdNode(End.COLD.nodeOf(ladder))
        .filter(influence -> influence > MAX_INFLUENCE && progress.steps() >= MIN_STEPS)
        .map(
            influence ->
                Diagnostic.of(Code.NEW_WELL, Cure.LONGER_EXPLORING)
                    .with("influence", influence)
                    .with("beta", ladder.coldest()));
  }
}
