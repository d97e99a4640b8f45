package isst.experiment;

import isst.density.Ladder;
import isst.settings.Setting;
import isst.settings.Settings;
import isst.settings.TemperingMethod;
import isst.settings.WeightLearning;
import java.util.List;

/** The defaults and rules of one sampler, which the builder of experiments applies. */
public interface SamplerBuilder {
  /**
   * Defaults that depend on nothing but the sampler.
   *
   * @param observeEvery the steps from one observation to the next
   * @param quantiles whether quantiles are kept even if no draws are asked for
   * @param energyGuards the guards at each end of windows along the energy: see {@link
   *     isst.density.Knots}
   */
  record Defaults(long observeEvery, boolean quantiles, int energyGuards) {}

  Defaults defaults();

  /** Returns tempering.path, and refuses one that is unsupported. */
  Setting.Path path();

  /** Returns the default spacing of the nodes, for a range whose smallest β is {@code hot}. */
  Setting.Spacing usualSpacing(Setting.Method method, double hot);

  /** Returns the requested ladder, without any nodes that this sampler cannot sample. */
  default Ladder usableLadder(Ladder asked, Setting.Spacing spacing) {
    return asked;
  }

  Sampler sampler(Ladder ladder);

  /**
   * Returns a named method, other than NONE, with its settings. Refuses one that is unsupported.
   */
  TemperingMethod method(Setting.Method method, Setting.Spacing spacing, Ladder ladder);

  /** Returns the default of run.warm-up. */
  long usualWarmUp(
      Ladder ladder, WeightLearning learning, boolean windows, int walkers, long steps);

  /**
   * Refuses any method but ISST or none, and any learning but pooled, with {@code reason} as the
   * message.
   */
  static void requirePooledIsst(Settings settings, Setting.Method method, String reason) {
    if (method != Setting.Method.ISST && method != Setting.Method.NONE) {
      throw settings.error(Setting.METHOD.key(), reason);
    }
    for (String key : List.of("tempering.weights", Setting.TAU.key(), "convergence")) {
      if (settings.has(key)) {
        throw settings.error(key, reason);
      }
    }
    if (settings.get(Setting.LEARNING, Setting.Learning.POOLED) != Setting.Learning.POOLED) {
      throw settings.error(Setting.LEARNING.key(), reason);
    }
  }
}
