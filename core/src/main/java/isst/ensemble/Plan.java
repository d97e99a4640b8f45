package isst.ensemble;

import isst.estimate.Estimates;
import isst.tempering.Ends;
import isst.tempering.Ladder;
import isst.tempering.PooledLearning;
import isst.tempering.Scheme;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Decides an experiment's stages, each from the tally of the one before. */
final class Plan {
  /** Learning stops when no node's share is further than this from its target, in logarithm. */
  private static final double SETTLED = 0.25;

  private final Experiment experiment;
  private final Scheme scheme;
  private final Ladder ladder;

  Plan(Experiment experiment) {
    this.experiment = experiment;
    scheme = experiment.scheme();
    ladder = scheme.ladder();
  }

  Stage first() {
    return experiment.sendsScouts() ? scheduled(Stage.Kind.SCOUTING, 0) : afterScouting();
  }

  /** Returns the first stage of the walkers that stay. */
  Stage afterScouting() {
    return scheme.learning() == Scheme.Learning.POOLED && scheme.logWeights() == null
        ? scheduled(Stage.Kind.ANNEALING, scoutingStages())
        : withGivenWeights(scoutingStages());
  }

  private int scoutingStages() {
    return experiment.sendsScouts() ? 1 : 0;
  }

  private Stage scheduled(Stage.Kind kind, int number) {
    long[] ends = new Recipe(experiment, kind).schedule();
    return new Stage(
        kind, number, ends[ends.length - 1], true, new double[0], new Ends(0, 0), new double[0]);
  }

  private Stage withGivenWeights(int number) {
    double[] logWeights = scheme.firstLogWeights();
    Ends ends = ladder.size() > 1 ? Ends.impliedBy(ladder, logWeights) : new Ends(0, 0);
    boolean pooled = scheme.learning() == Scheme.Learning.POOLED;
    long steps = pooled ? learningSteps(0) : experiment.warmUp();
    Stage.Kind warmUp = pooled ? Stage.Kind.LEARNING : Stage.Kind.EQUILIBRATION;
    Stage.Kind kind = steps > 0 ? warmUp : Stage.Kind.PRODUCTION;
    return new Stage(kind, number, steps, true, logWeights, ends, new double[0]);
  }

  /** Returns the stage after one of the warm-up. */
  Stage after(Stage done, Tally tally, Estimates estimates) {
    return switch (done.kind()) {
      case SCOUTING -> afterScouting();
      case ANNEALING -> {
        double[] logWeights =
            PooledLearning.integrate(
                ladder,
                atNodes(node -> estimates.mean(node, 0).value()),
                atNodes(node -> estimates.variance(node, 0).value()));
        yield learnOrProduce(done, estimates, logWeights, learningSteps(0));
      }
      case LEARNING -> {
        double[] logZ = estimates.logZAtNodes();
        // Even shares mean little until the walkers have crossed the range to earn them.
        boolean settled =
            PooledLearning.imbalance(ladder, done.logWeights(), logZ) < SETTLED
                && tally.total(Tally.ROUND_TRIPS) >= experiment.walkers();
        int rounds = done.number() - scoutingStages() + (scheme.logWeights() == null ? 0 : 1);
        double[] logWeights = PooledLearning.update(ladder, done.logWeights(), logZ);
        yield learnOrProduce(done, estimates, logWeights, settled ? 0 : learningSteps(rounds));
      }
      case EQUILIBRATION, PRODUCTION -> learnOrProduce(done, estimates, done.logWeights(), 0);
    };
  }

  /** Rounds of learning double in length. The last takes what is left of the budget. */
  private long learningSteps(int roundsDone) {
    long first = Defaults.firstRound(experiment.dynamics());
    long length = first << roundsDone;
    long left = experiment.warmUp() - (length - first);
    if (roundsDone > 0 && left < length) {
      return 0;
    }
    return left < 3 * length ? left : length;
  }

  private Stage learnOrProduce(Stage done, Estimates estimates, double[] logWeights, long steps) {
    Ends ends =
        ladder.size() > 1
            ? new Ends(estimates.mean(0, 0).value(), estimates.mean(ladder.size() - 1, 0).value())
                .inPlay(ladder, logWeights)
            : done.ends();
    double[] centre =
        Arrays.stream(Coldest.of(estimates).means())
            .map(mean -> Double.isFinite(mean) ? mean : 0)
            .toArray();
    Stage.Kind kind = steps > 0 ? Stage.Kind.LEARNING : Stage.Kind.PRODUCTION;
    return new Stage(kind, done.number() + 1, steps, false, logWeights, ends, centre);
  }

  private double[] atNodes(IntToDoubleFunction value) {
    return IntStream.range(0, ladder.size()).mapToDouble(value).toArray();
  }
}
