package isst.windows;

import isst.density.WindowWeights;
import isst.ensemble.BatchSampler;
import isst.ensemble.DrawSchedule;
import isst.ensemble.Tally;
import isst.ensemble.WalkerLanes;
import isst.estimate.Estimates;
import isst.estimate.Histogram;
import isst.estimate.SumIndex;
import isst.estimate.Visits;
import isst.estimate.WindowCount;
import isst.experiment.Adaptation;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.experiment.Tuning;
import isst.settings.WindowAxes;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * Learns the weights of the windows, and with them those of the nodes.
 *
 * <p>Short passes push walkers outward, a few kT at a time. While each pass moves the weights the
 * same way as the last, a barrier is still being levelled. Once successive changes disagree they
 * are mostly noise, and the passes grow longer. This is Kesten's rule.
 */
public record Flattening(WindowSampler sampler) implements WindowPhase {
  /** The shortest pass is run.warm-up divided by this, but at least {@link #MIN_STEPS} steps. */
  private static final int SHORTEST_PASSES = 512;

  private static final int MIN_STEPS = 30;

  /** Passes shorten after a change of more than this, in kT, that agrees with the one before. */
  private static final double LARGE_CHANGE = 1;

  /** Two changes of the weights agree if their correlation is above this. */
  private static final double AGREEMENT = 0.3;

  /** Learning may stop after a change of less than this, in kT, if walkers mix. */
  private static final double SMALL_CHANGE = 0.35;

  /** Walkers mix if their R-hat across the windows is below this. */
  private static final double MIXED = 1.3;

  private static final int SAMPLES_PER_WINDOW = 100;
  private static final int MIN_SAMPLES = 8_000;
  private static final int MAX_SAMPLES = 50_000;
  private static final int DRAWS = 1_500;

  @Override
  public String name() {
    return "flattening";
  }

  private static FlatteningState state(Pass pass) {
    return pass.tuning().get(FlatteningState.class);
  }

  /**
   * Returns the pass's length. If the budget cannot also cover the next pass, this pass uses it
   * all.
   */
  @Override
  public long steps(Pass pass) {
    long budget = pass.experiment().warmUp();
    long length = Math.max(MIN_STEPS, budget / SHORTEST_PASSES) << state(pass).doublings();
    long left = budget - state(pass).spent();
    return Math.max(MIN_STEPS, left < 3 * length ? left : length);
  }

  @Override
  public SumIndex sumIndex(Pass pass) {
    SumIndex plain = pass.warmUpSums(pass.tuning().ladder());
    Histogram bins = pass.experiment().along().orElseThrow().bins(pass.tuning().grid());
    return plain.counting(new WindowCount(bins, pass.tuning().density().logExactCoefficients()));
  }

  /** Returns the tuning that a pass samples. The first pass gives every window the same weight. */
  private static Tuning sampled(Pass pass) {
    Tuning tuning = pass.tuning();
    WindowWeights flat = tuning.windowWeights().flat(tuning.ladder().size());
    return pass.number() > 0 ? tuning : tuning.with(tuning.density().withWindows(flat));
  }

  @Override
  public BatchSampler open(Pass pass, WalkerLanes walkers, Tally tally) {
    int draws = DRAWS << Math.min(2, state(pass).doublings());
    return sampler.openToLearn(draws, pass.with(sampled(pass)), walkers, tally);
  }

  @Override
  public DrawSchedule keptSamples(Pass pass) {
    int wanted = SAMPLES_PER_WINDOW * pass.tuning().windowWeights().splines();
    int samples = Math.max(MIN_SAMPLES, Math.min(MAX_SAMPLES, wanted));
    return DrawSchedule.of(samples, pass.experiment().walkers(), steps(pass));
  }

  @Override
  public Adaptation learn(Pass pass, Tally tally, Estimates estimates) {
    Experiment experiment = pass.experiment();
    WindowAxes along = experiment.along().orElseThrow();
    Tuning tuning = sampled(pass);
    FlatteningState old = state(pass);
    List<WindowSample> samples = WindowPhase.samplesOf(tally);
    Visits visits = Visits.of(estimates).orElseThrow();
    boolean mixed = visits.rHat() < MIXED;
    long spent = old.spent() + steps(pass);
    boolean last = spent >= experiment.warmUp();
    WindowFit fit =
        new WindowFit(
            tuning.ladder(), tuning.logWeights(), tuning.windowWeights(), along.ceiling(), samples);
    // Until walkers mix, a lengthened pass is no more accurate, so apply only half of its
    // correction.
    WindowFit.Result result = fit.improve(mixed || last, mixed || old.doublings() == 0 ? 1 : 0.5);
    boolean settled =
        mixed
            && size(result.change()) < SMALL_CHANGE
            && largestMove(tuning.logWeights(), result.logWeights()) < 2 * SMALL_CHANGE
            && (!experiment.isTempered()
                || tally.roundTrips() >= experiment.walkers() / 2.0
                || estimates.endsOverlap())
            && Coverage.of(visits, tuning.windowWeights(), along.ceiling())
                    .count(Coverage.State.MISSED)
                == 0;
    int doublings = doublings(old, result.change(), 2 * spent > experiment.warmUp());
    OptionalInt split = fit.windowToSplit();
    boolean splits =
        split.isPresent()
            && !last
            && tuning.grid().get(0).windows() < 2 * along.grid().get(0).windows();
    WindowWeights weights = splits ? result.windows().split(split.getAsInt()) : result.windows();
    Tuning learned =
        tuning
            .with(
                tuning
                    .density()
                    .withLadder(tuning.ladder(), result.logWeights())
                    .withWindows(weights))
            .with(
                splits
                    ? new FlatteningState(old.doublings(), spent, new double[0])
                    : new FlatteningState(doublings, spent, result.change()));
    return new Adaptation(sampler.retune(learned, tally, estimates), splits || !(settled || last));
  }

  /**
   * Returns how many times the next pass's length is doubled. In the second half of the warm-up
   * ({@code late}) passes only grow, so that the last is long.
   */
  private static int doublings(FlatteningState old, double[] change, boolean late) {
    double[] before = old.lastChange();
    boolean agrees =
        before.length != change.length
            || meanProduct(before, change) > AGREEMENT * size(before) * size(change);
    if (late || !agrees || size(change) < SMALL_CHANGE) {
      return old.doublings() + 1;
    }
    return Math.max(0, old.doublings() - (size(change) > LARGE_CHANGE ? 1 : 0));
  }

  /** The root mean square. */
  private static double size(double[] change) {
    return Math.sqrt(meanProduct(change, change));
  }

  private static double meanProduct(double[] some, double[] others) {
    return IntStream.range(0, some.length)
            .mapToDouble(i -> some[i] * others[i])
            .reduce(0, Double::sum)
        / some.length;
  }

  private static double largestMove(double[] before, double[] after) {
    DoubleSummaryStatistics moves =
        IntStream.range(0, before.length)
            .mapToDouble(i -> after[i] - before[i])
            .summaryStatistics();
    return moves.getMax() - moves.getMin();
  }
}
