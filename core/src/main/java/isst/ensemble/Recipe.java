package isst.ensemble;

import isst.dynamics.Dynamics;
import isst.estimate.Layout;
import isst.estimate.Observation;
import isst.model.Trait;
import isst.simd.RandomLanes;
import isst.tempering.ContinuousTempering;
import isst.tempering.ContinuousWeights;
import isst.tempering.InfiniteSwitch;
import isst.tempering.Ladder;
import isst.tempering.LevelWeights;
import isst.tempering.Mixture;
import isst.tempering.NguyenWeights;
import isst.tempering.Recurrence;
import isst.tempering.Schedule;
import isst.tempering.Scheme;
import isst.tempering.SimulatedTempering;
import isst.tempering.Tempering;
import java.util.List;
import java.util.stream.LongStream;

/** What each kind of stage does in an experiment: its sums, and its way of choosing β. */
final class Recipe {
  private static final int SCOUTING_NODES = 8;

  /** How many times hotter scouts get. A molecule that got much hotter would isomerise. */
  private static final double SCOUTING_HEAT = 32;

  private static final double MOLECULAR_SCOUTING_HEAT = 2;

  private final Experiment experiment;
  private final Scheme scheme;
  private final Stage.Kind kind;

  Recipe(Experiment experiment, Stage.Kind kind) {
    this.experiment = experiment;
    this.kind = kind;
    scheme = experiment.scheme();
  }

  /** The warm-up reports at the coldest node alone, and ignores the settings under observe. */
  Layout layout() {
    if (kind == Stage.Kind.PRODUCTION) {
      return experiment.layout();
    }
    Ladder ladder = ladder();
    Observation observation =
        new Observation(
            new double[] {ladder.nodes()[ladder.size() - 1]},
            Math.min(Defaults.OBSERVE_EVERY, Math.max(1, experiment.warmUp())),
            List.of(),
            new Observation.EnergyWindow(0, 0, 2));
    return new Layout(
        experiment.walkers(),
        Experiment.columnsOf(experiment.model()),
        ladder,
        observation,
        kind.followsSchedule(),
        true,
        false);
  }

  private Ladder ladder() {
    if (kind != Stage.Kind.SCOUTING) {
      return scheme.ladder();
    }
    double beta = scheme.ladder().betaMin();
    boolean molecule = experiment.model().is(Trait.HEAT_SENSITIVE);
    return Ladder.geometric(
        beta / (molecule ? MOLECULAR_SCOUTING_HEAT : SCOUTING_HEAT), beta, SCOUTING_NODES);
  }

  /** The step at which each node's turn ends, in annealing or scouting. */
  long[] schedule() {
    long first = Defaults.firstRound(experiment.dynamics());
    long each = kind == Stage.Kind.SCOUTING ? first : Defaults.stepsPerNode(experiment.dynamics());
    long[] ends = LongStream.range(0, ladder().size()).map(i -> first + i * each).toArray();
    if (kind == Stage.Kind.SCOUTING) {
      // Scouts get as long to settle as walkers that learn no weights.
      long settling =
          scheme.method() == Scheme.Method.NONE
              ? experiment.warmUp()
              : Defaults.warmUp(Scheme.Learning.NONE, experiment.dynamics(), experiment.walkers());
      ends[ends.length - 1] += 2 * settling;
    }
    return ends;
  }

  Tempering tempering(Stage stage, double[] energy, RandomLanes random) {
    Ladder ladder = ladder();
    if (kind.followsSchedule()) {
      return new Schedule(energy, ladder.nodes(), schedule());
    }
    double[] logWeights = stage.logWeights();
    Dynamics dynamics = experiment.dynamics();
    return switch (scheme.method()) {
      case NONE -> Schedule.constant(energy, ladder.betaMax());
      case ISST ->
          scheme.learning() == Scheme.Learning.RECURRENCE
              ? new Recurrence(energy, ladder, logWeights, dynamics.timeStep() / scheme.tau())
              : new InfiniteSwitch(energy, Mixture.of(ladder, logWeights), stage.ends());
      case ST ->
          scheme.learning() == Scheme.Learning.NGUYEN
              ? new SimulatedTempering(energy, ladder, new NguyenWeights(ladder), 0, random)
              : new SimulatedTempering(
                  energy, ladder, LevelWeights.frozen(logWeights), ladder.size() - 1, random);
      case CONTINUOUS_ST ->
          new ContinuousTempering(
              energy,
              new ContinuousWeights(ladder, logWeights),
              2 * dynamics.timeStep() / (scheme.alpha() * dynamics.referenceBeta()),
              random);
    };
  }
}
