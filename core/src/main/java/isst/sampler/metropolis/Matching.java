package isst.sampler.metropolis;

import isst.density.End;
import isst.density.ExactTerm;
import isst.density.Ladder;
import isst.density.PathTerm;
import isst.density.SampledDensity;
import isst.ensemble.BatchSampler;
import isst.ensemble.DrawSchedule;
import isst.ensemble.Tally;
import isst.ensemble.Walker;
import isst.ensemble.WalkerLanes;
import isst.estimate.Estimates;
import isst.estimate.SumIndex;
import isst.experiment.Adaptation;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.experiment.PriorReach;
import isst.experiment.SamplingPhase;
import isst.experiment.Tuning;
import isst.fitting.Clusters;
import isst.fitting.Clusters.Trace;
import isst.fitting.Draw;
import isst.fitting.Gaussian;
import isst.fitting.GaussianFit;
import isst.fitting.Gaussians;
import isst.search.FittedModes;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Fits a Gaussian to each mode at one end of the ladder. Walkers sample that end alone, in the
 * coordinates of the last fit, so each pass moves better and fits better than the one before.
 * Walkers that lag are replaced by copies of others. Passes repeat until the fit has settled.
 *
 * @param rough whether this only brings walkers from their starts, for {@link Probing}
 */
record Matching(End end, boolean rough) implements SamplingPhase {
  /** The walkers that give draws. Each must give several, since modes are told apart by walker. */
  static final int WALKERS = 32;

  static final int MAX_MODES = 8;

  private static final int UNITS = 2;

  /** The last pass has exact moves, and is longer, because production keeps its fit. */
  private static final int LAST_UNITS = 6;

  private static final int MAX_PASSES = 20;
  private static final int MAX_DRAWS = 2_000;
  private static final int MIN_DRAWS = 4 * WALKERS;

  /** The limit on the values in all the draws of a pass, because they are sent to the driver. */
  private static final int MAX_NUMBERS = 3_000_000;

  /** The fit has stopped improving if its misfit is over this fraction of the one before. */
  private static final double STALLED = 0.75;

  /** A misfit below this, in units of log density, cannot usefully improve. */
  private static final double GOOD = 1.5;

  /** The share of the path, beside which the ladder's node is never chosen. */
  private static final double WHOLE_SHARE = 1e30;

  @Override
  public String name() {
    return rough ? "approaching" : "matching";
  }

  private static boolean isLast(Pass pass) {
    return pass.number() > 0 && pass.tuning().get(PathState.class).last().settled();
  }

  @Override
  public long steps(Pass pass) {
    return (isLast(pass) ? LAST_UNITS : UNITS) * MetropolisPasses.unit(pass.experiment());
  }

  /** Returns how many draws a pass keeps. */
  static int draws(int dimension) {
    return Math.max(MIN_DRAWS, Math.min(MAX_DRAWS, MAX_NUMBERS / (3 * dimension)));
  }

  private double beta(Pass pass) {
    return pass.tuning().density().betaAt(end);
  }

  @Override
  public SumIndex sumIndex(Pass pass) {
    return pass.warmUpSums(Ladder.single(beta(pass)));
  }

  /** The end is sampled as the cold end of a ladder of one node, whose path has only t = 1. */
  @Override
  public BatchSampler open(Pass pass, WalkerLanes walkers, Tally tally) {
    Tuning tuning = pass.tuning();
    Gaussians fit = Gaussians.of(fitted(pass));
    SampledDensity alone =
        SampledDensity.at(beta(pass))
            .withPath(
                new ExactTerm(End.COLD, Optional.of(fit), 0, 0),
                new PathTerm(
                    End.COLD,
                    fit.modes().stream().map(mode -> new double[1]).toList(),
                    WHOLE_SHARE));
    Tuning sampled =
        tuning
            .with(alone)
            .with(tuning.get(Proposals.class).select(0))
            .with(PathSteps.START.with(End.COLD, tuning.get(PathSteps.class).at(end)));
    Experiment experiment = pass.experiment();
    return new MetropolisSampler(
        pass.with(rough && pass.number() == 0 ? sampled.with(firstStarts(pass)) : sampled),
        isLast(pass) ? StepTuning.BETWEEN_PASSES : StepTuning.EACH_WALKER,
        DrawSchedule.of(
            draws(experiment.model().dimension()),
            Math.min(WALKERS, experiment.walkers()),
            pass.steps()),
        walkers,
        tally);
  }

  /** Returns the Gaussians so far. The hot end begins with those of the cold. */
  private List<Gaussian> fitted(Pass pass) {
    SampledDensity density = pass.tuning().density();
    if (density.path(End.COLD).isPresent()) {
      return density
          .exact(density.path(end).isPresent() ? end : End.COLD)
          .orElseThrow()
          .gaussians()
          .modes();
    }
    Experiment experiment = pass.experiment();
    return List.of(Gaussian.of(ownStart(experiment, 0), experiment.model().mobilities()));
  }

  /**
   * Half the walkers start afresh, since cooling may have left them all in the neck of a funnel.
   */
  private static Positions firstStarts(Pass pass) {
    List<double[]> cooled = pass.tuning().get(Positions.class).starts();
    return new Positions(
        IntStream.range(0, Math.min(WALKERS, pass.experiment().walkers()))
            .mapToObj(
                id ->
                    id % 2 == 0 || cooled.isEmpty()
                        ? ownStart(pass.experiment(), id)
                        : cooled.get(id))
            .toList(),
        List.of());
  }

  private static double[] ownStart(Experiment experiment, int id) {
    return Walker.start(experiment.model(), experiment.seed(), id).position();
  }

  @Override
  public Adaptation learn(Pass pass, Tally tally, Estimates estimates) {
    double beta = beta(pass);
    Tuning tuning = pass.tuning();
    PathState state = tuning.get(PathState.class);
    List<Trace> traces = MetropolisPasses.traces(tally);
    List<List<Trace>> modes = rough ? List.of(traces) : modes(pass, traces);
    List<List<Draw>> draws =
        modes.stream()
            .map(mode -> mode.stream().flatMap(trace -> trace.draws().stream()).toList())
            .toList();
    List<Gaussian> fits =
        rough
            ? List.of(
                GaussianFit.shape(
                    traces.stream().map(Trace::draws).toList(), beta, state.elimination()))
            : draws.stream().map(own -> GaussianFit.of(own, beta, state.elimination())).toList();
    boolean whole = modes.stream().mapToInt(List::size).sum() == traces.size();
    PathState.Match match = match(pass, draws.get(0), whole && fits.size() == fitted(pass).size());
    PathSteps.Step step = PathSteps.adapted(tuning.get(PathSteps.class).at(end), tally, 2);
    double widest = GaussianFit.widestDeviation(fits.get(0), draws.get(0));
    Tuning learned =
        PriorReach.follow(pass.experiment(), tuning, draws.get(0))
            .with(PathWeights.first(tuning.density(), end, fits, draws))
            .with(tuning.get(PathSteps.class).with(end, new PathSteps.Step(step.length(), widest)))
            .with(nextStarts(pass, modes))
            .with(state.with(match));
    boolean again = rough ? pass.number() == 0 : !isLast(pass);
    learned = end == End.COLD ? withFinds(learned, modes).withCentre(estimates) : learned;
    boolean bridgesNext = !again && pass.plan().phases().get(pass.index() + 1) instanceof Bridging;
    return new Adaptation(bridgesNext ? Paths.joined(pass.with(learned)) : learned, again);
  }

  /**
   * Returns the walkers that do not lag, by mode. Once they have stayed in one, they are not sorted
   * again.
   */
  private List<List<Trace>> modes(Pass pass, List<Trace> traces) {
    List<Trace> leading = Clusters.leading(traces, beta(pass));
    if (pass.number() > 1 && fitted(pass).size() == 1) {
      return List.of(leading);
    }
    return Clusters.byMode(leading, beta(pass), pass.tuning().get(PathState.class).elimination())
        .stream()
        .limit(MAX_MODES)
        .toList();
  }

  /**
   * Compares the best mode's draws with those of the pass before.
   *
   * @param steady whether every walker was kept, in as many modes as before
   */
  private PathState.Match match(Pass pass, List<Draw> draws, boolean steady) {
    double beta = beta(pass);
    double logDensity =
        draws.stream().mapToDouble(draw -> draw.logTarget(beta)).average().orElseThrow();
    double misfit =
        fitted(pass).stream()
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
        logDensity, misfit, !rough && (settled || pass.number() + 2 >= MAX_PASSES));
  }

  /** Each walker that was kept goes on from its last draw. The others join the smallest modes. */
  private static Positions nextStarts(Pass pass, List<List<Trace>> modes) {
    double[][] starts = new double[Math.min(WALKERS, pass.experiment().walkers())][];
    modes.stream().flatMap(List::stream).forEach(trace -> starts[trace.walker()] = trace.last());
    int[] sizes = modes.stream().mapToInt(List::size).toArray();
    for (int id = 0; id < starts.length; id++) {
      if (starts[id] == null) {
        int mode =
            IntStream.range(0, sizes.length)
                .boxed()
                .min(Comparator.comparingInt(k -> sizes[k]))
                .orElseThrow();
        starts[id] = modes.get(mode).get(sizes[mode]++ % modes.get(mode).size()).last();
      }
    }
    return new Positions(List.of(starts), List.of());
  }

  /** Counts the walkers that have reached each mode from their own starts. */
  private static Tuning withFinds(Tuning tuning, List<List<Trace>> modes) {
    PathState state = tuning.get(PathState.class);
    List<int[]> byMode =
        modes.stream()
            .map(
                mode ->
                    mode.stream()
                        .mapToInt(Trace::walker)
                        .filter(id -> Arrays.binarySearch(state.originals(), id) >= 0)
                        .toArray())
            .toList();
    return tuning
        .with(state.withOriginals(byMode.stream().flatMapToInt(Arrays::stream).sorted().toArray()))
        .with(FittedModes.of(byMode.stream().mapToInt(own -> own.length).toArray()));
  }
}
