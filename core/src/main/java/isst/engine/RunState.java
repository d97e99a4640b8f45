package isst.engine;

import isst.ensemble.Divergence;
import isst.ensemble.Tally;
import isst.ensemble.Walker;
import isst.ensemble.WalkerLanes;
import isst.estimate.Estimates;
import isst.estimate.SumIndex;
import isst.experiment.Adaptation;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.experiment.Plan;
import isst.experiment.Progress;
import isst.experiment.Sampler;
import isst.experiment.Tuning;
import isst.input.Binary;
import isst.migration.OldFormats;
import isst.migration.StoredState;
import isst.model.Lazy;
import isst.search.Search;
import isst.search.SearchPhase;
import isst.search.Strays;
import isst.settings.Setting;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** How far an experiment has got. With its walkers, this is all that a checkpoint needs. */
public final class RunState implements Binary.Writable {

  private final Pass pass;
  private final long step;
  private final long earlierSteps;

  /** Supplies the tally of the pass. It is empty until the pass has begun. */
  private final Optional<Supplier<Tally>> passTally;

  /** Cached, because checking a stopping rule needs all the estimates. */
  private final Lazy<Boolean> finished;

  /**
   * Creates a state.
   *
   * @param step the steps that each walker has made in this pass
   * @param earlierSteps the steps that each walker made in earlier passes
   */
  private RunState(Pass pass, long step, long earlierSteps, Optional<Tally> tally) {
    this.pass = pass;
    this.step = step;
    this.earlierSteps = earlierSteps;
    passTally = tally.map(held -> () -> held);
    finished = new Lazy<>(this::meetsItsEnd);
  }

  private RunState(RunState same, Supplier<Tally> stored) {
    pass = same.pass;
    step = same.step;
    earlierSteps = same.earlierSteps;
    passTally = same.passTally.map(held -> stored);
    boolean known = same.isFinished();
    finished = new Lazy<>(() -> known);
  }

  /** Returns this state without its sums in memory. They are fetched each time they are needed. */
  public RunState withTallyFrom(Supplier<Tally> stored) {
    return new RunState(this, stored);
  }

  /** Returns this state with its sums in memory, for a caller that needs them many times. */
  public RunState loaded() {
    return new RunState(pass, step, earlierSteps, passTally.map(Supplier::get));
  }

  public Pass pass() {
    return pass;
  }

  /** The steps of the pass that each walker has made. */
  public long step() {
    return step;
  }

  /** Returns an experiment before its first step. */
  public static RunState start(Experiment experiment) {
    return new RunState(Plan.of(experiment).first(), 0, 0, Optional.empty());
  }

  /** Returns the next round, which is as long as the pass allows but at most {@code maxSteps}. */
  public Round nextRound(long maxSteps) {
    long stop = Math.min(pass.nextStop(step), experiment().sampler().nextReview(pass, step));
    return new Round(pass, step, step + Math.min(maxSteps, stop - step));
  }

  /**
   * Returns the state after a round. It modifies this state's tally, so do not use this state
   * again.
   *
   * @throws Divergence if a walker that the run needs has diverged
   */
  public RunState plus(Round round, RoundResult result) {
    if (result instanceof RoundResult.Diverged diverged) {
      if (!pass.phase().discardsWalkers()) {
        throw new Divergence(diverged.message());
      }
      return new RunState(
          pass.next(Adaptation.done(pass.tuning())), 0, earlierSteps, Optional.empty());
    } else if (result instanceof RoundResult.Searched searched) {
      Tuning tuning = pass.tuning().with(search().plus(searched.found()));
      return new RunState(pass.with(tuning), round.to(), earlierSteps, Optional.empty());
    }
    Tally later = ((RoundResult.Tallied) result).tally();
    Tally sum = passTally.map(earlier -> earlier.get().addSteps(later)).orElse(later);
    return new RunState(pass, round.to(), earlierSteps, Optional.of(sum));
  }

  /** Whether no round has been made. */
  public boolean isAtStart() {
    return step == 0 && pass.index() == 0 && pass.number() == 0;
  }

  /**
   * Returns the state from which to go on after a round. At the end of a pass of the warm-up that
   * is the start of the next pass. After a review, production may go back to the warm-up, and its
   * steps then count as part of that.
   */
  public RunState adapted() {
    Sampler sampler = experiment().sampler();
    if (step > 0 && step == sampler.nextReview(pass, step - 1)) {
      return sampler
          .review(pass, tally())
          .map(again -> new RunState(again, 0, earlierSteps + step, Optional.empty()))
          .orElse(this);
    } else if (pass.isProduction() || step < pass.steps()) {
      return this;
    }
    Adaptation learned =
        pass.phase() instanceof SearchPhase searching
            ? searching.learn(pass)
            : pass.sampling().learn(pass.with(pass.tuning().after(tally())), tally(), estimates());
    return new RunState(pass.next(learned), 0, warmUpSteps(), Optional.empty());
  }

  private Search search() {
    return pass.tuning().get(Search.class);
  }

  /** Whether all the steps are made, or the precision that was asked for is reached. */
  public boolean isFinished() {
    return finished.get();
  }

  private boolean meetsItsEnd() {
    if (productionSteps() == 0) {
      return false;
    }
    // The estimates cost time, so they are made only at the steps where run.until is checked.
    return step >= pass.steps()
        || (pass.nextStop(step - 1) == step && progress().meetsStoppingRule());
  }

  public Experiment experiment() {
    return pass.experiment();
  }

  /** The steps that each walker has made in production. */
  public long productionSteps() {
    return pass.isProduction() ? step : 0;
  }

  /** The steps that each walker has made before production. */
  public long warmUpSteps() {
    return earlierSteps + (pass.isSampling() ? step - productionSteps() : 0);
  }

  /**
   * The energy evaluations so far, over all walkers. Finite differences are counted in production,
   * and taken to have been as frequent before it.
   */
  public long evaluations() {
    long inProduction = experiment().walkers() * productionSteps();
    long points = experiment().walkers() * warmUpSteps() + inProduction + search().evaluations();
    if (inProduction == 0) {
      return points;
    }
    points += Strays.found(tally()).evaluations();
    double differences = (double) WalkerLanes.differencesIn(tally()) / inProduction;
    return points + Math.round(points * differences);
  }

  public long stepsLeftInPass() {
    return pass.steps() - step;
  }

  /** Whether production has made an observation, so that there are estimates. */
  public boolean hasEstimates() {
    return productionSteps() >= experiment().observation().every();
  }

  /** The tally of the pass, which must have begun. */
  public Tally tally() {
    return passTally.orElseThrow().get();
  }

  /** The estimates from the pass, which must have made an observation. */
  public Estimates estimates() {
    return progress().estimates();
  }

  /** What production has sampled, which must be at least one observation. */
  public Progress progress() {
    Tally tally = tally();
    SumIndex index = pass.sumIndex();
    return new Progress(pass, step, tally, tally.estimates(index, index.observationsIn(step)));
  }

  /** Returns this state of production as another experiment would have observed it. */
  public RunState observedAs(Experiment other, Tally observed) {
    return new RunState(
        pass.observedAs(other), step, earlierSteps, Optional.of(tally().withSumsOf(observed)));
  }

  /** Returns a test of whether a stored walker has the shape that the next round needs. */
  public Predicate<Walker> walkerCheck() {
    int dimension = experiment().model().dimension();
    boolean carries = step > 0 && pass.isSampling();
    int waiting = carries ? pass.sumIndex().waitingValuesAfter(step) : 0;
    return walker ->
        walker.position().length == dimension
            && walker.velocity().length == dimension
            && (!carries || walker.waiting().length == waiting);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    pass.write(out);
    out.writeLong(step);
    out.writeLong(earlierSteps);
    if (passTally.isPresent()) {
      tally().write(out);
    }
  }

  /**
   * Reads a state in the given format. {@code experiment} may have more steps than the stored run.
   */
  public static RunState read(ByteBuffer in, Experiment experiment, int format) {
    Plan plan = Plan.of(experiment);
    StoredState stored =
        format < 4 ? new OldFormats(in, plan, format).read() : StoredState.read(in, plan);
    Pass pass = stored.pass();
    long step = stored.step();
    Binary.require(
        step >= 0 && step < (pass.isProduction() ? Setting.MAX_STEPS + 1 : pass.steps()));
    stored
        .tally()
        .ifPresent(
            tally ->
                Binary.require(tally.fits(pass.sumIndex(), pass.sumIndex().observationsIn(step))));
    return new RunState(pass, step, stored.earlierSteps(), stored.tally());
  }
}
