package isst.sampler.langevin;

import isst.density.Knots;
import isst.density.Ladder;
import isst.experiment.Sampler;
import isst.experiment.SamplerBuilder;
import isst.input.Text;
import isst.model.Advice;
import isst.model.Model;
import isst.model.Trait;
import isst.settings.Setting;
import isst.settings.Setting.Estimator;
import isst.settings.Setting.Learning;
import isst.settings.Setting.Method;
import isst.settings.Setting.Spacing;
import isst.settings.Settings;
import isst.settings.TemperingMethod;
import isst.settings.WeightLearning;
import java.util.Arrays;
import java.util.Optional;

/** The defaults and rules of Langevin dynamics, and of the tempering methods that it offers. */
public record LangevinBuilder(Model model, Settings settings) implements SamplerBuilder {
  /** An external model's default warm-up is half of run.steps, but at least this many steps. */
  private static final long MIN_WARM_UP = 300;

  /**
   * Steps are cheap and correlated, so one in ten is observed, and no quantiles are kept because
   * they would slow the run. One step can change the energy by a window's width, so energy windows
   * get the gentlest wall: a steep wall would throw walkers to high energies, where their weight is
   * large.
   */
  @Override
  public Defaults defaults() {
    return new Defaults(10, false, Knots.MAX_GUARDS);
  }

  @Override
  public Spacing usualSpacing(Method method, double hot) {
    if (hot == 0) {
      return Spacing.GEOMETRIC;
    }
    return method == Method.ISST ? Spacing.GAUSS_LEGENDRE : Spacing.LINEAR;
  }

  @Override
  public Setting.Path path() {
    if (settings.find(Setting.PATH).orElse(Setting.Path.PRIOR) != Setting.Path.PRIOR) {
      throw settings.error(Setting.PATH.key(), "a fitted density needs the integrator metropolis.");
    }
    return Setting.Path.PRIOR;
  }

  @Override
  public Sampler sampler(Ladder ladder) {
    return new Langevin(dynamics(ladder));
  }

  /** The thermostat is at the cold end by default, so that forces are never scaled up. */
  private Baoab dynamics(Ladder ladder) {
    Advice advice = model.advice();
    double timeStep =
        advice.timeStep().isPresent()
            ? settings.get(Setting.TIME_STEP, advice.timeStep().getAsDouble())
            : settings.require(Setting.TIME_STEP);
    if (model.is(Trait.FORCE_FIELD)) {
      requireMolecularStep(timeStep);
    }
    return new Baoab(
        timeStep,
        settings.get(Setting.FRICTION, Math.max(1, 1 / (advice.dampingSteps() * timeStep))),
        settings.get(Setting.REFERENCE_BETA, ladder.betaMax() > 0 ? ladder.betaMax() : 1));
  }

  /**
   * Refuses a step above 0.1 ps, or more for heavy particles. Coarse-grained models use up to 0.04
   * ps.
   */
  private void requireMolecularStep(double picoseconds) {
    double lightest = Arrays.stream(model.masses()).min().orElseThrow();
    if (picoseconds > 0.1 * Math.max(1, Math.sqrt(lightest / 12))) {
      throw settings.error(
          Setting.TIME_STEP.key(),
          "%1$s ps is far too long for a molecule, whose usual step is 0.002. If you meant femtoseconds, write %1$s fs."
              .formatted(Text.round(picoseconds, 6)));
    }
  }

  /**
   * Pooled learning has room for seven passes, each twice as long as the last, and for more if the
   * walkers are few. Windows get twice as long. An external model's steps may be costly, so its
   * default is capped by run.steps.
   */
  @Override
  public long usualWarmUp(
      Ladder ladder, WeightLearning learning, boolean windows, int walkers, long steps) {
    Relaxation relaxation = Relaxation.usual(dynamics(ladder));
    long warmUp =
        learning instanceof WeightLearning.ByRecurrence ? 0 : relaxation.equilibrationSteps();
    if (learning instanceof WeightLearning.Pooled || windows) {
      warmUp = relaxation.settlingSteps() * Math.max(127, 2047 / walkers) * (windows ? 2 : 1);
    }
    return model.is(Trait.EXTERNAL) ? Math.min(warmUp, Math.max(MIN_WARM_UP, steps / 2)) : warmUp;
  }

  @Override
  public TemperingMethod method(Method method, Spacing spacing, Ladder ladder) {
    Baoab dynamics = dynamics(ladder);
    WeightLearning learning = learning(method, ladder, dynamics.timeStep());
    boolean perLevel = perLevel(method, spacing);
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
          learning, 2 * dynamics.timeStep() / (alpha * dynamics.referenceBeta()));
    }
    return method == Method.ST
        ? new TemperingMethod.Standard(learning, perLevel)
        : new TemperingMethod.Isst(learning);
  }

  private WeightLearning learning(Method method, Ladder ladder, double timeStep) {
    Optional<double[]> given = settings.logWeights(ladder);
    return switch (settings.get(Setting.LEARNING, usualLearning(method, given.isPresent()))) {
      case POOLED -> new WeightLearning.Pooled(given);
      case NONE -> new WeightLearning.Fixed(given.orElse(new double[ladder.size()]));
      case RECURRENCE -> {
        requireMethod(method == Method.ISST, "recurrence needs tempering.method = isst");
        yield new WeightLearning.ByRecurrence(given, timeStep / tau(timeStep));
      }
      case NGUYEN -> {
        requireMethod(method == Method.ST, "nguyen needs tempering.method = st");
        if (given.isPresent()) {
          throw settings.error(
              "tempering.weights", "Nguyen's learning takes no weights to start from.");
        }
        yield new WeightLearning.Nguyen();
      }
    };
  }

  private Learning usualLearning(Method method, boolean weightsGiven) {
    if (method == Method.ISST && (settings.has("convergence") || settings.has(Setting.TAU.key()))) {
      return Learning.RECURRENCE;
    } else if (weightsGiven) {
      return Learning.NONE;
    }
    return method == Method.ST ? Learning.NGUYEN : Learning.POOLED;
  }

  private void requireMethod(boolean suits, String rule) {
    if (!suits) {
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

  private boolean perLevel(Method method, Spacing spacing) {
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
