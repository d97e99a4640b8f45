package isst.sampler.metropolis;

import isst.density.End;
import isst.density.PathTerm;
import isst.diagnostics.Code;
import isst.diagnostics.Cure;
import isst.diagnostics.Diagnostic;
import isst.diagnostics.Scope;
import isst.experiment.Progress;
import isst.search.FittedModes;
import isst.search.KnownMass;
import isst.search.SliceSearch;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks that walkers cross the paths of a large model, and that its modes are all known. */
record PathChecks(Progress progress) {
  /** With fewer crossings than this, or than walkers, the error of log Z is itself unreliable. */
  private static final int MIN_CROSSINGS = 50;

  /** Each mode with real mass needs this many, since its weight rests on them. */
  private static final int MIN_CROSSINGS_OF_MODE = 10;

  /**
   * If all the modes that the fit can hold have this fraction of Z, it has probably dropped some.
   */
  private static final double APPRECIABLE = 1e-4;

  /** With fewer walkers than this, a lone find says nothing of other modes. */
  private static final int MIN_STARTS = 8;

  Stream<Optional<Diagnostic>> all() {
    MetropolisChecks common = new MetropolisChecks(progress);
    return Stream.of(
            progress.tuning().density().paths().stream().map(this::uncrossed),
            Stream.of(
                progress.tuning().get(SliceSearch.class).check(progress.pass()),
                unknownModes(),
                coarseLadder()),
            Paths.keepsInnerNodes(progress.pass())
                ? common.ofLadder()
                : Stream.<Optional<Diagnostic>>empty(),
            common.ofExactTerms())
        .flatMap(checks -> checks);
  }

  /** Whether walkers have crossed each path, and any ladder that results were asked for on. */
  boolean hasCrossed() {

    return progress.tuning().density().paths().stream().allMatch(path -> uncrossed(path).isEmpty())
        && (!Paths.needsInnerNodes(progress.pass()) || progress.hasCrossedRange());
  }

  /**
   * Walkers pass between modes only by way of the exact node, so their weights need crossings too.
   */
  private Optional<Diagnostic> uncrossed(PathTerm path) {
    double[] weights = path.modeWeights();
    long[] byMode =
        IntStream.range(0, weights.length)
            .mapToLong(mode -> PathMonitor.crossings(progress.tally(), path.end(), mode))
            .toArray();
    long total = Arrays.stream(byMode).sum();
    long fewest =
        IntStream.range(0, weights.length)
            .filter(mode -> weights[mode] > KnownMass.REAL)
            .mapToLong(mode -> byMode[mode])
            .min()
            .orElse(0);
    boolean few = total < Math.max(MIN_CROSSINGS, progress.experiment().walkers());
    long crossings = few ? total : fewest;
    double beta = progress.tuning().density().betaAt(path.end());
    return Diagnostic.of(Code.PATH_UNCROSSED, Cure.LONGER_WARM_UP, Cure.REPARAMETRISE)
        .with("crossings", crossings)
        .with("beta", beta)
        .on(path.logZ().size() > 1 ? Scope.LOG_Z.plus(Scope.averagesAt(beta)) : Scope.LOG_Z)
        .when(few || fewest < MIN_CROSSINGS_OF_MODE);
  }

  /** By Good and Turing's rule, the modes never found hold about as much as those found once. */
  private Optional<Diagnostic> unknownModes() {
    PathTerm path = progress.tuning().density().path(End.COLD).orElseThrow();
    int[] found = progress.tuning().get(FittedModes.class).found();
    double[] weights = path.modeWeights();
    double once =
        IntStream.range(0, found.length)
            .filter(k -> found[k] <= 1)
            .mapToDouble(k -> weights[k])
            .sum();
    boolean full =
        found.length == Matching.MAX_MODES
            && Arrays.stream(weights).allMatch(weight -> weight > APPRECIABLE);
    return Diagnostic.of(Code.SCATTERED_STARTS, Cure.START_IN_MODES)
        .with("modes", found.length)
        .with("beta", progress.tuning().ladder().coldest())
        .when(
            full
                || progress.tuning().get(SliceSearch.class).hasLeftModes(progress.tuning())
                || (once > KnownMass.REAL && progress.experiment().walkers() >= MIN_STARTS));
  }

  private Optional<Diagnostic> coarseLadder() {
    double hot = progress.experiment().ladder().betaMin();
    double cold = progress.tuning().density().betaAt(End.COLD);
    double[] between =
        Arrays.stream(progress.experiment().observation().betas())
            .filter(beta -> beta > hot && beta < cold)
            .toArray();
    return Diagnostic.of(Code.COARSE_LADDER, Cure.ASK_FOR_BETA)
        .on(
            Scope.union(
                Arrays.stream(between)
                    .mapToObj(beta -> Scope.averagesAt(beta).plus(Scope.logZAt(beta)))))
        .when(between.length > 0 && !Paths.keepsInnerNodes(progress.pass()));
  }
}
