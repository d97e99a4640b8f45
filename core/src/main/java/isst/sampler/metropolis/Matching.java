package isst.sampler.metropolis;

import isst.density.End;
import isst.density.Ladder;
import isst.ensemble.BatchSampler;
import isst.ensemble.Tally;
import isst.ensemble.WalkerLanes;
import isst.estimate.Estimates;
import isst.estimate.SumIndex;
import isst.experiment.Adaptation;
import isst.experiment.Pass;
import isst.experiment.SamplingPhase;
import isst.experiment.Tuning;
import isst.fitting.Clusters;
import isst.fitting.Clusters.Trace;
import isst.fitting.Draw;
import isst.fitting.Elimination;
import isst.fitting.Gaussian;
import isst.fitting.GaussianFit;
import isst.model.Lazy;
import isst.search.SliceSearch;
import java.util.Arrays;
import java.util.List;

/**
 * Fits a Gaussian to each mode at one end of the ladder. Walkers sample that end in the coordinates
 * of the last fit, so each pass moves better and fits better than the one before. Walkers that lag
 * are replaced by copies of others. Passes repeat until the fit has settled.
 */
record Matching(End end) implements SamplingPhase {
  static final int MAX_MODES = 8;

  private static final int UNITS = 2;

  /**
   * In the last pass walkers stop adapting their steps, so its draws are unbiased. It is longer,
   * because production keeps its fit.
   */
  private static final int LAST_UNITS = 6;

  private static final int MAX_PASSES = 24;

  /** The fewest draws from which a mode's own shape is fitted. */
  private static final int MIN_DRAWS = 30;

  /**
   * Walkers that lag go on for this many passes. Most are only late, and each is one of the starts.
   */
  private static final int PATIENCE = 6;

  /** The fit has stopped improving if its misfit is over this fraction of the one before. */
  private static final double STALLED = 0.75;

  /** A misfit below this, in units of log density, cannot usefully improve. */
  private static final double GOOD = 1.5;

  @Override
  public String name() {
    return "matching";
  }

  private static boolean isLast(Pass pass) {
    return pass.number() > 0 && pass.tuning().get(PathState.class).last().settled();
  }

  @Override
  public long steps(Pass pass) {
    return (isLast(pass) ? LAST_UNITS : UNITS) * MetropolisPasses.unit(pass.experiment());
  }

  private double beta(Pass pass) {
    return pass.tuning().density().betaAt(end);
  }

  @Override
  public SumIndex sumIndex(Pass pass) {
    return pass.warmUpSums(Ladder.single(beta(pass)));
  }

  @Override
  public BatchSampler open(Pass pass, WalkerLanes walkers, Tally tally) {
    StepTuning stepTuning = isLast(pass) ? StepTuning.BETWEEN_PASSES : StepTuning.EACH_WALKER;
    return EndPass.open(pass, end, EndPass.fits(pass.tuning(), end), stepTuning, walkers, tally);
  }

  @Override
  public Adaptation learn(Pass pass, Tally tally, Estimates estimates) {
    PathState state = pass.tuning().get(PathState.class);
    List<Trace> traces = MetropolisPasses.traces(tally);
    List<List<Trace>> found = modes(pass, traces);
    List<List<Trace>> fitted = found.stream().limit(MAX_MODES).toList();
    List<List<Draw>> draws = fitted.stream().map(Trace::drawsOf).toList();
    List<Gaussian> fits = fit(draws, traces, beta(pass), state.elimination());
    boolean steady =
        found.stream().mapToInt(List::size).sum() == traces.size()
            && fits.size() == EndPass.fits(pass.tuning(), end).size();
    PathState.Match match = match(pass, draws.get(0), steady);
    boolean done = isLast(pass) && match.settled();
    Pass matched = pass.with(pass.tuning().with(state.with(match)));
    if (done) {
      return Adaptation.done(finish(matched, fitted, fits, tally, estimates));
    }
    List<List<Trace>> kept = pass.number() < PATIENCE ? List.of(traces) : found;
    Tuning learned = EndPass.learn(matched, end, fits, draws, tally);
    return Adaptation.again(goingOnWith(kept, pass.with(learned), estimates));
  }

  /** Returns the tuning after the last pass, without the modes that have turned out to be empty. */
  private Tuning finish(
      Pass pass, List<List<Trace>> modes, List<Gaussian> fits, Tally tally, Estimates estimates) {
    int[] kept =
        PathWeights.appreciable(fits, modes.stream().map(Trace::drawsOf).toList(), beta(pass));
    List<List<Trace>> walkers = Arrays.stream(kept).mapToObj(modes::get).toList();
    List<List<Draw>> draws = walkers.stream().map(Trace::drawsOf).toList();
    List<Gaussian> gaussians = Arrays.stream(kept).mapToObj(fits::get).toList();
    Tuning learned =
        goingOnWith(
            walkers, pass.with(EndPass.learn(pass, end, gaussians, draws, tally)), estimates);
    if (end == End.HOT) {
      return Paths.joined(pass.with(learned));
    }
    Elimination elimination = learned.get(PathState.class).elimination();
    return learned.with(
        learned.get(SliceSearch.class).following(draws.get(0), elimination, pass.with(learned)));
  }

  /** Returns the tuning in which some walkers go on, and the others are replaced by copies. */
  private Tuning goingOnWith(List<List<Trace>> modes, Pass pass, Estimates estimates) {
    Positions starts = Starts.next(pass.experiment(), modes);
    Tuning tuning = pass.tuning().with(starts);
    if (end == End.HOT) {
      return tuning;
    }
    PathState state = tuning.get(PathState.class).withColdStarts(starts.starts());
    return Starts.withFinds(tuning.with(state), modes).withCentre(estimates);
  }

  /** A mode with few draws borrows its shape from how all the walkers move. */
  private static List<Gaussian> fit(
      List<List<Draw>> byMode, List<Trace> traces, double beta, Elimination elimination) {
    Lazy<Gaussian> shared =
        new Lazy<>(
            () -> GaussianFit.shape(traces.stream().map(Trace::draws).toList(), beta, elimination));
    return byMode.stream()
        .map(
            draws ->
                draws.size() < MIN_DRAWS
                    ? GaussianFit.centredOn(shared.get(), draws, beta)
                    : GaussianFit.of(draws, beta, elimination))
        .toList();
  }

  /**
   * Returns the walkers that do not lag, by mode. Once all have settled in a single mode, they are
   * not clustered again.
   */
  private List<List<Trace>> modes(Pass pass, List<Trace> traces) {
    List<Trace> leading = Clusters.leading(traces, beta(pass));
    List<List<Trace>> modes =
        pass.number() > 1
                && (pass.number() > PATIENCE + 1
                    || pass.tuning().get(PathState.class).last().steady())
                && EndPass.fits(pass.tuning(), end).size() == 1
            ? List.of(leading)
            : Clusters.byMode(
                leading, beta(pass), pass.tuning().get(PathState.class).elimination());
    return modes.stream().map(mode -> Clusters.abreast(mode, beta(pass))).toList();
  }

  /**
   * Compares the best mode's draws with those of the pass before.
   *
   * @param steady whether no walker lagged, and there are as many fits as before
   */
  private PathState.Match match(Pass pass, List<Draw> draws, boolean steady) {
    double beta = beta(pass);
    double logDensity =
        draws.stream().mapToDouble(draw -> draw.logTarget(beta)).average().orElseThrow();
    double misfit =
        EndPass.fits(pass.tuning(), end).stream()
            .mapToDouble(fit -> PathWeights.misfit(fit, draws, beta).getStandardDeviation())
            .min()
            .orElseThrow();
    PathState.Match before =
        pass.number() == 0 ? PathState.Match.NONE : pass.tuning().get(PathState.class).last();
    // In equilibrium, log p varies among the draws by about √(d/2).
    boolean still =
        Math.abs(logDensity - before.logDensity())
            < Math.sqrt(draws.get(0).position().length / 2.0);
    boolean settled = steady && (misfit < GOOD || (still && misfit > STALLED * before.misfit()));
    return new PathState.Match(
        logDensity, misfit, steady, settled || pass.number() + 2 >= MAX_PASSES);
  }
}
