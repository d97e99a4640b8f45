package isst.sampler.metropolis;

import isst.density.Knots;
import isst.density.Ladder;
import isst.experiment.Sampler;
import isst.experiment.SamplerBuilder;
import isst.model.Model;
import isst.model.Trait;
import isst.settings.Setting;
import isst.settings.Settings;
import isst.settings.TemperingMethod;
import isst.settings.WeightLearning;
import java.util.Arrays;
import java.util.Optional;

/** The defaults and rules of the Metropolis sampler. */
public record MetropolisBuilder(Model model, Settings settings) implements SamplerBuilder {
  /** With an improper prior and no given ladder: the first node, as a fraction of the last. */
  private static final double HOTTEST_WITHOUT_PRIOR = 0.25;

  /**
   * An external model's default warm-up is run.steps, but at least the usual warm-up divided by
   * this.
   */
  private static final long MAX_SHORTENING = 25;

  /** Refuses a molecule, whose constraints and single precision the moves cannot handle. */
  public MetropolisBuilder {
    if (model.is(Trait.FORCE_FIELD)) {
      throw settings.error(Setting.INTEGRATOR.key(), "a molecule needs baoab.");
    }
  }

  /** Draws from an exact term are independent, so every step is observed. */
  @Override
  public Defaults defaults() {
    return new Defaults(1, true, Knots.GUARDS);
  }

  @Override
  public Setting.Path path() {
    boolean windows = !settings.along().isEmpty();
    Setting.Path path = settings.get(Setting.PATH, windows ? Setting.Path.PRIOR : usualPath());
    if (windows && path != Setting.Path.PRIOR) {
      throw settings.error(Setting.PATH.key(), "with tempering.along, the path must be prior.");
    }
    return path;
  }

  private Setting.Path usualPath() {
    if (model.is(Trait.BARE_DENSITY)) {
      return Setting.Path.FITTED;
    }
    // A Gaussian cannot follow a coordinate across the ends of its period, or from one integer to
    // the next.
    boolean periodic =
        model.periods().stream().flatMapToDouble(Arrays::stream).anyMatch(Double::isFinite);
    return model.is(Trait.LIKELIHOOD) && !periodic && model.integers().isEmpty()
        ? Setting.Path.BOTH
        : Setting.Path.PRIOR;
  }

  @Override
  public Setting.Spacing usualSpacing(Setting.Method method, double hot) {
    return Setting.Spacing.AUTO;
  }

  /** At β = 0 an improper prior would let walkers leave for infinity, so that node is left out. */
  @Override
  public Ladder usableLadder(Ladder asked, Setting.Spacing spacing) {
    if (asked.nodes()[0] > 0 || model.improperCoordinate().isEmpty()) {
      return asked;
    }
    return spacing == Setting.Spacing.AUTO || asked.size() == 2
        ? asked.withNodes(HOTTEST_WITHOUT_PRIOR * asked.coldest(), asked.coldest())
        : asked.withNodes(Arrays.copyOfRange(asked.nodes(), 1, asked.size()));
  }

  @Override
  public Sampler sampler(Ladder ladder) {
    return new Metropolis(path());
  }

  @Override
  public TemperingMethod method(Setting.Method method, Setting.Spacing spacing, Ladder ladder) {
    SamplerBuilder.requirePooledIsst(
        settings,
        method,
        "this needs the integrator baoab, and so dynamics.time-step. With metropolis, isst learns one set of weights itself.");
    return new TemperingMethod.Isst(new WeightLearning.Pooled(Optional.empty()));
  }

  @Override
  public long usualWarmUp(
      Ladder ladder, WeightLearning learning, boolean windows, int walkers, long steps) {
    long usual =
        MetropolisPasses.UNITS_IN_WARM_UP * MetropolisPasses.usualUnit(model, path(), walkers);
    return model.is(Trait.EXTERNAL) && !model.is(Trait.FAST_CLIENT)
        ? Math.min(usual, Math.max(usual / MAX_SHORTENING, steps))
        : usual;
  }
}
