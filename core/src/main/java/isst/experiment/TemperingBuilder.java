package isst.experiment;

import isst.dynamics.Baoab;
import isst.experiment.Setting.Estimator;
import isst.experiment.Setting.Learning;
import isst.experiment.Setting.Method;
import isst.experiment.Setting.Spacing;
import isst.input.Text;
import isst.model.Model;
import isst.model.Trait;
import isst.tempering.Ladder;
import isst.tempering.TemperingMethod;
import isst.tempering.WeightLearning;
import java.util.List;
import java.util.Optional;

/** The part of {@link ExperimentBuilder} for the ladder, the method and its weights. */
final class TemperingBuilder {
  private static final long NODES = 25;

  /** On a geometric ladder from β = 0: the second node, as a part of the last. */
  private static final double LOWEST_BETA = 1e-4;

  /** Where the prior is improper: the first node, as a part of the last. */
  private static final double HOTTEST_WITHOUT_PRIOR = 0.25;

  private final Settings settings;
  private final Method method;
  private final Spacing spacing;
  private final Ladder ladder;

  TemperingBuilder(Model model, Settings settings, boolean metropolis, boolean hasWindows) {
    this.settings = settings;
    Method named = settings.get(Setting.METHOD, Method.ISST);
    double[] betas =
        model.is(Trait.LIKELIHOOD)
            ? settings.get(
                Setting.BETA, named == Method.NONE ? new double[] {1} : new double[] {0, 1})
            : settings.require(Setting.BETA);
    method = hasWindows && betas.length == 1 ? Method.NONE : named;
    if (hasWindows) {
      requireSharedWeights(named);
    }
    if (betas.length != (method == Method.NONE ? 1 : 2)) {
      throw settings.expected(
          Setting.BETA.key(),
          method == Method.NONE
              ? "one value, since the method is none"
              : "a range of two different values (for one, set tempering.method = none)");
    }
    spacing =
        method == Method.NONE
            ? Spacing.LINEAR
            : settings.get(Setting.LADDER, metropolis ? Spacing.AUTO : usualSpacing(betas[0]));
    Ladder asked = method == Method.NONE ? Ladder.single(betas[0]) : ladder(betas[0], betas[1]);
    // Metropolis walkers would leave for infinity at an improper prior, and never come back.
    boolean leaks =
        metropolis
            && asked.nodes()[0] == 0
            && asked.size() > 1
            && model.improperCoordinate().isPresent();
    ladder =
        leaks ? asked.withNodes(HOTTEST_WITHOUT_PRIOR * asked.coldest(), asked.coldest()) : asked;
  }

  private void requireSharedWeights(Method named) {
    String rule = "with tempering.along, isst learns one set of weights itself, by its own method.";
    if (named != Method.ISST && named != Method.NONE) {
      throw settings.error(Setting.METHOD.key(), rule);
    }
    refuseOtherLearning(rule);
  }

  private void refuseOtherLearning(String reason) {
    for (String key : List.of("tempering.weights", Setting.TAU.key(), "convergence")) {
      if (settings.has(key)) {
        throw settings.error(key, reason);
      }
    }
    if (settings.get(Setting.LEARNING, Learning.POOLED) != Learning.POOLED) {
      throw settings.error(Setting.LEARNING.key(), reason);
    }
  }

  Ladder ladder() {
    return ladder;
  }

  Spacing spacing() {
    return spacing;
  }

  private Spacing usualSpacing(double hot) {
    if (hot == 0) {
      return Spacing.GEOMETRIC;
    }
    return method == Method.ISST ? Spacing.GAUSS_LEGENDRE : Spacing.LINEAR;
  }

  private Ladder ladder(double hot, double cold) {
    if (cold - hot < 1e-9 * cold || cold > 1e100 || cold < 1e-100) {
      throw settings.error(
          Setting.BETA.key(), "the range is too narrow or too extreme to hold nodes.");
    }
    int nodes =
        Math.toIntExact(spacing == Spacing.AUTO ? NODES : settings.get(Setting.NODES, NODES));
    return switch (spacing) {
      case GAUSS_LEGENDRE -> Ladder.gaussLegendre(hot, cold, nodes);
      case LINEAR -> Ladder.linear(hot, cold, nodes);
      case GEOMETRIC -> hot > 0 ? Ladder.geometric(hot, cold, nodes) : fromZero(cold, nodes);
      case AUTO ->
          hot > 0
              ? Ladder.geometric(hot, cold, nodes)
              : Ladder.geometricFromZero(LOWEST_BETA * cold, cold, nodes);
    };
  }

  private Ladder fromZero(double cold, int nodes) {
    if (nodes < 3) {
      throw settings.expected(
          Setting.NODES.key(), "3 or more, on a geometric ladder from beta = 0");
    }
    double lowest = settings.get(Setting.LOWEST_BETA, LOWEST_BETA * cold);
    if (lowest >= cold) {
      throw settings.expected(Setting.LOWEST_BETA.key(), "a number inside the range of beta");
    }
    return Ladder.geometricFromZero(lowest, cold, nodes);
  }

  /**
   * Returns the method for Metropolis moves, which learn all that the other settings could give.
   */
  TemperingMethod selfTuningMethod() {
    if (method == Method.NONE) {
      return new TemperingMethod.None();
    }
    String needs =
        "this needs the integrator baoab, and so dynamics.time-step. With metropolis, isst learns one set of weights itself.";
    if (method != Method.ISST) {
      throw settings.error(Setting.METHOD.key(), needs);
    }
    refuseOtherLearning(needs);
    return new TemperingMethod.Isst(new WeightLearning.Pooled(Optional.empty()));
  }

  TemperingMethod method(Baoab integrator) {
    if (method == Method.NONE) {
      return new TemperingMethod.None();
    }
    WeightLearning learning = learning(integrator.timeStep());
    boolean perLevel = perLevel();
    if (spacing == Spacing.AUTO
        && (perLevel
            || !(learning instanceof WeightLearning.Pooled)
            || learning.given().isPresent())) {
      throw settings.error(
          Setting.LADDER.key(),
          "auto needs tempering.learning = pooled, with no given weights and no per-level estimator.");
    }
    if (method == Method.CONTINUOUS_ST) {
      double alpha = settings.get(Setting.ALPHA, 1.0);
      return new TemperingMethod.Continuous(
          learning, 2 * integrator.timeStep() / (alpha * integrator.referenceBeta()));
    }
    return method == Method.ST
        ? new TemperingMethod.Standard(learning, perLevel)
        : new TemperingMethod.Isst(learning);
  }

  private WeightLearning learning(double timeStep) {
    Optional<double[]> given = settings.logWeights(ladder);
    return switch (settings.get(Setting.LEARNING, usualLearning(given.isPresent()))) {
      case POOLED -> new WeightLearning.Pooled(given);
      case NONE -> new WeightLearning.Fixed(given.orElse(new double[ladder.size()]));
      case RECURRENCE -> {
        requireMethod(Method.ISST, "recurrence needs tempering.method = isst");
        yield new WeightLearning.ByRecurrence(given, timeStep / tau(timeStep));
      }
      case NGUYEN -> {
        requireMethod(Method.ST, "nguyen needs tempering.method = st");
        if (given.isPresent()) {
          throw settings.error(
              "tempering.weights", "Nguyen's learning takes no weights to start from.");
        }
        yield new WeightLearning.Nguyen();
      }
    };
  }

  private Learning usualLearning(boolean weightsGiven) {
    if (method == Method.ISST && (settings.has("convergence") || settings.has(Setting.TAU.key()))) {
      return Learning.RECURRENCE;
    } else if (weightsGiven) {
      return Learning.NONE;
    }
    return method == Method.ST ? Learning.NGUYEN : Learning.POOLED;
  }

  private void requireMethod(Method needed, String rule) {
    if (method != needed) {
      throw settings.error(Setting.LEARNING.key(), rule + "; pooled and none suit any.");
    }
  }

  private double tau(double timeStep) {
    double tau = settings.get(Setting.TAU, Math.max(1, timeStep));
    if (tau < timeStep) {
      throw settings.expected(
          Setting.TAU.key(),
          "infinity, or a number no less than dynamics.time-step, " + Text.round(timeStep, 12));
    }
    return tau;
  }

  private boolean perLevel() {
    if (method != Method.ST && !settings.has(Setting.ESTIMATOR.key())) {
      return false;
    }
    boolean perLevel = settings.get(Setting.ESTIMATOR, Estimator.REWEIGHTED) == Estimator.PER_LEVEL;
    if (perLevel && (method != Method.ST || spacing == Spacing.GAUSS_LEGENDRE)) {
      throw settings.error(
          Setting.ESTIMATOR.key(),
          "per-level needs tempering.method = st, on a linear or geometric ladder.");
    }
    return perLevel;
  }
}
