package isst.sampler.metropolis;

import isst.density.BatchDensity;
import isst.density.End;
import isst.ensemble.BatchSampler;
import isst.ensemble.DrawSchedule;
import isst.ensemble.Tally;
import isst.ensemble.WalkerLanes;
import isst.estimate.SumIndex;
import isst.estimate.WindowCount;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.experiment.PriorReach;
import isst.experiment.Tuning;
import isst.fitting.Draw;
import isst.fitting.Scales;
import isst.model.Batch;
import isst.model.Model;
import isst.search.SteepestPoints;
import isst.settings.Setting;
import isst.simd.LaneArray;
import java.util.List;
import java.util.stream.Stream;

/** Moves a batch by {@link MetropolisStep}s, and in the warm-up keeps draws to learn from. */
public final class MetropolisSampler implements BatchSampler {
  /** The table of a tally that holds the draws, each as {@link Draw#packed}. */
  public static final String DRAWS = "draws";

  /** The most draws that any phase asks for. */
  static final int MAX_DRAWS = 8_000;

  private static final int MIN_DRAWS = 64;

  /** The limit on the values in all the draws of a pass, because they are sent to the driver. */
  private static final int MAX_NUMBERS = 600_000;

  /** The memory that a draw takes beside its position and its two gradients. */
  private static final int BYTES_PER_DRAW = 150;

  private final WalkerLanes walkers;
  private final Batch batch;
  private final StepState state;
  private final MetropolisStep step;
  private final List<PathMonitor> paths;
  private final DrawSchedule schedule;
  private final SteepestPoints steepest;
  private final boolean seeksSteepest;

  /** By node: whether it is at the hot end of the ladder, and whether it is at the cold end. */
  private final boolean[] hot;

  private final boolean[] cold;
  private long nextDraw;
  private long nextReview;

  /** Prepares to sample the density of a pass, and to keep about {@code draws} draws. */
  MetropolisSampler(Pass pass, StepTuning stepTuning, int draws, WalkerLanes walkers, Tally tally) {
    this(
        pass,
        stepTuning,
        draws == 0
            ? DrawSchedule.NEVER
            : DrawSchedule.of(
                affordable(
                    MetropolisPasses.drawsToKeep(draws, pass.experiment()),
                    walkers.batch.dimension),
                pass.experiment().walkers(),
                pass.steps()),
        walkers,
        tally);
  }

  /** Prepares to sample the density of a pass, and to keep draws on a schedule. */
  MetropolisSampler(
      Pass pass, StepTuning stepTuning, DrawSchedule schedule, WalkerLanes walkers, Tally tally) {
    this.schedule = schedule;
    this.walkers = walkers;
    batch = walkers.batch;
    state = new StepState(pass, stepTuning, walkers, tally);
    step = new MetropolisStep(state, MetropolisStep.MOVES);
    Tuning tuning = pass.tuning();
    PriorReach.extend(walkers.evaluator, tuning);
    paths = tuning.density().paths().stream().map(path -> new PathMonitor(state, path)).toList();
    steepest = new SteepestPoints(batch, tuning.get(Proposals.class).scales().deviations(0), tally);
    seeksSteepest =
        stepTuning != StepTuning.NOTHING && Scales.suitsDense(pass.experiment().model());
    hot = tuning.density().nodesAt(End.HOT);
    cold = tuning.density().nodesAt(End.COLD);
  }

  private static int affordable(int draws, int dimension) {
    return Math.max(MIN_DRAWS, Math.min(draws, MAX_NUMBERS / (3 * dimension)));
  }

  /** Returns a rough upper bound on the bytes that one pass's draws take. */
  static double maxDrawBytes(Experiment experiment) {
    int dimension = experiment.model().dimension();
    int draws =
        Paths.areUsed(experiment) ? EndPass.draws(dimension) : affordable(MAX_DRAWS, dimension);
    return draws * (BYTES_PER_DRAW + 24.0 * dimension);
  }

  @Override
  public List<LaneArray> freshMemory() {
    return Stream.concat(step.memory().stream(), paths.stream().map(path -> path.crossing))
        .toList();
  }

  @Override
  public void begin(long stepsMade) {
    if (stepsMade == 0) {
      state.pass.tuning().get(Positions.class).place(walkers);
      paths.forEach(path -> path.crossing.fill(0));
    }
    if (stepsMade == 0 && state.stepTuning == StepTuning.EACH_WALKER) {
      // A user's start may be outside a periodic range, and would be forbidden there.
      walkers.evaluator.wrap(batch);
    }
    step.load(stepsMade == 0);
    steepest.reset();
    nextDraw = schedule.nextAfter(stepsMade);
    nextReview = Review.next(state.pass, stepsMade);
  }

  @Override
  public void step(long number) {
    step.run();
  }

  @Override
  public void weigh(LaneArray sample) {
    BatchDensity density = state.current;
    for (int lane = 0; lane < batch.walkers; lane++) {
      sample.set(
          SumIndex.LOG_MIXTURE, lane, density.logSampled[lane] + batch.untemperedEnergy[lane]);
      sample.set(SumIndex.LOG_HOT_WEIGHT, lane, density.logExactWeight(End.HOT, lane));
      sample.set(SumIndex.LOG_COLD_WEIGHT, lane, density.logExactWeight(End.COLD, lane));
    }
  }

  @Override
  public void endStep(long number) {
    for (int lane = 0; lane < batch.walkers; lane++) {
      walkers.visit(lane, hot[state.node(lane)], cold[state.node(lane)]);
    }
    for (int i = 0; i < paths.size(); i++) {
      paths.get(i).look();
    }
    if (number == nextDraw) {
      keepDraws(number);
      nextDraw = schedule.nextAfter(number);
    }
    if (number == nextReview) {
      Review.quenchStrays(state, walkers.first(), number);
    }
    if (seeksSteepest) {
      // The far tail of an exact term can be steep, but says nothing of where wells are.
      steepest.look(
          walkers.first(), lane -> state.current.exactShare(lane) < WindowCount.MAX_EXACT_FRACTION);
    }
  }

  /**
   * A walker gives no draw if it is void, or has not yet found a place where the model is finite.
   */
  private void keepDraws(long number) {
    BatchDensity density = state.current;
    for (int lane = 0; lane < schedule.lanesIn(walkers); lane++) {
      if (!density.isVoid(lane) && density.logSampled[lane] > -Math.sqrt(Model.FORBIDDEN)) {
        Draw draw =
            new Draw(
                batch.energy[lane],
                density.sharedEnergy[lane],
                density.logSampled[lane],
                batch.positionOf(lane),
                batch.of(batch.gradient, lane),
                batch.of(density.sharedGradient, lane));
        state
            .tally
            .points(DRAWS)
            .put((walkers.first() + lane) * Setting.MAX_STEPS + number, draw.packed());
      }
    }
  }
}
