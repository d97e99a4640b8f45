package isst.ensemble;

import static java.util.Objects.requireNonNull;

import isst.estimate.Estimates;
import isst.estimate.Layout;
import isst.input.Binary;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * How far an experiment has got. With its walkers, this is all that a checkpoint needs.
 *
 * <pre>{@code
 * while (!progress.isFinished()) {
 *   Round round = progress.nextRound(anyNumberOfSteps);
 *   progress.add(round, the merged tallies of every batch in that round);
 * }
 * }</pre>
 */
public final class Progress implements Binary.Writable {
  private final Experiment experiment;
  private Stage stage;
  private long step;
  private long warmUpSteps;
  private Coldest scouted = Coldest.UNKNOWN;
  private @Nullable Tally tally;

  /** Starts an experiment. */
  public Progress(Experiment experiment) {
    this.experiment = experiment;
    stage = new Plan(experiment).first();
  }

  /** The experiment. */
  public Experiment experiment() {
    return experiment;
  }

  /** The current stage. */
  public Stage stage() {
    return stage;
  }

  /** The steps that each walker has made in production. */
  public long productionSteps() {
    return inProduction() ? step : 0;
  }

  /** The steps that each walker has made before production. */
  public long warmUpSteps() {
    return warmUpSteps + step - productionSteps();
  }

  /** The steps left in the current stage. */
  public long stepsLeftInStage() {
    return (inProduction() ? experiment.steps() : stage.steps()) - step;
  }

  /** Where scouts settled at the hot end, if the run sent any. */
  public Coldest scouted() {
    return scouted;
  }

  /** Whether the warm-up is over. */
  public boolean inProduction() {
    return stage.kind() == Stage.Kind.PRODUCTION;
  }

  /** Whether production has made an observation, so that there are estimates. */
  public boolean hasEstimates() {
    return productionSteps() >= experiment.observation().every();
  }

  /** The tally of the current stage, which must have begun. */
  public Tally tally() {
    return requireNonNull(tally);
  }

  /** The estimates from the current stage, which must have made an observation. */
  public Estimates estimates() {
    Layout layout = new Recipe(experiment, stage.kind()).layout();
    return tally().estimates(layout, step / layout.observation().every());
  }

  /** Whether all the steps are made, or the precision that was asked for is reached. */
  public boolean isFinished() {
    if (!inProduction() || step == 0) {
      return false;
    }
    Precision until = experiment.until();
    return step >= experiment.steps()
        || (until != null && nextStop(step - 1) == step && until.isMet(estimates()));
  }

  /** Returns the next round, which is as long as the stage allows, up to so many steps. */
  public Round nextRound(long mostSteps) {
    return new Round(stage, step, step + Math.min(mostSteps, nextStop(step) - step));
  }

  private long nextStop(long after) {
    if (!inProduction()) {
      return stage.steps();
    }
    return experiment.until() == null
        ? experiment.steps()
        : Math.min(
            experiment.steps(), Precision.nextCheck(after, experiment.observation().every()));
  }

  /** Takes in the next round's tally over all walkers, which the caller then leaves alone. */
  public void add(Round round, Tally ofRound) {
    if (tally == null) {
      tally = ofRound;
    } else {
      tally.addSteps(ofRound);
    }
    step = round.to();
    if (!inProduction() && step == stage.steps()) {
      Estimates estimates = estimates();
      if (stage.kind() == Stage.Kind.SCOUTING) {
        scouted = Coldest.of(estimates);
      }
      warmUpSteps += step;
      enter(new Plan(experiment).after(stage, tally, estimates));
    }
  }

  /**
   * Takes in the news that a walker diverged in the next round. Scouts are far hotter than the run,
   * so they may, and the run goes on without their findings.
   *
   * @throws Divergence in any other stage
   */
  public void diverged(Divergence divergence) {
    if (stage.kind() != Stage.Kind.SCOUTING) {
      throw divergence;
    }
    enter(new Plan(experiment).afterScouting());
  }

  private void enter(Stage next) {
    stage = next;
    step = 0;
    tally = null;
  }

  /** Returns this progress in production as another experiment would have observed it. */
  public Progress observedAs(Experiment other, Tally observed) {
    Progress copy = new Progress(other);
    copy.stage = stage;
    copy.step = step;
    copy.warmUpSteps = warmUpSteps;
    copy.scouted = scouted;
    copy.tally = tally().withSumsOf(observed);
    return copy;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    stage.write(out);
    out.writeLong(step);
    out.writeLong(warmUpSteps);
    scouted.write(out);
    if (tally != null) {
      tally.write(out);
    }
  }

  /** Reads what {@link #write} wrote, for the same experiment or a longer one. */
  public static Progress read(ByteBuffer in, Experiment experiment) {
    Progress progress = new Progress(experiment);
    progress.stage = Stage.read(in);
    progress.step = in.getLong();
    progress.warmUpSteps = in.getLong();
    progress.scouted = Coldest.read(in);
    progress.tally = progress.step > 0 ? Tally.read(in) : null;
    Binary.require(progress.fitsExperiment());
    return progress;
  }

  private boolean fitsExperiment() {
    Recipe recipe = new Recipe(experiment, stage.kind());
    Layout layout = recipe.layout();
    int columns = layout.columns().size();
    boolean weightsFit =
        stage.kind().followsSchedule()
            ? stage.kind() == new Plan(experiment).first().kind()
                && stage.steps() == new Plan(experiment).first().steps()
            : stage.logWeights().length == layout.ladder().size();
    return weightsFit
        && step >= 0
        && step < (inProduction() ? Experiment.MAX_STEPS + 1 : stage.steps())
        && (stage.centre().length == 0 || stage.centre().length == columns)
        && (scouted.means().length == 0 || scouted.means().length == columns)
        && scouted.variances().length == scouted.means().length
        && (tally == null || tally.fits(layout, step / layout.observation().every()));
  }

  /** Whether the next round starts from stored walkers. */
  public boolean needsWalkers() {
    return step > 0 || !stage.fresh();
  }

  /** Returns a test of whether a stored walker has the shape that the next round needs. */
  public Predicate<Walker> walkerCheck() {
    Layout layout = new Recipe(experiment, stage.kind()).layout();
    int dimension = experiment.model().dimension();
    int waiting =
        layout.sampleRows() * layout.grouping().waitingAfter(step / layout.observation().every());
    return walker ->
        walker.position().length == dimension
            && walker.velocity().length == dimension
            && (step == 0 || walker.waiting().length == waiting);
  }
}
