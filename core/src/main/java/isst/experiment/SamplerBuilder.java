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
   * @param energyGuards the guards at each end of windows along the energy: see {@link Knots}
   */
  record Defaults(long observeEvery, boolean quantiles, int energyGuards) {}

  Defaults defaults();

  /** Returns the default spacing of the nodes, for a range whose hot end is at a β. */
  Setting.Spacing usualSpacing(Setting.Method method, double hot);

  /** Returns the nodes that can be sampled, of those that the settings ask for. */
  default Ladder usableLadder(Ladder asked, Setting.Spacing spacing) {
    return asked;
  }

  Sampler sampler(Ladder ladder);

  /** Returns a method other than none with its settings, or refuses one that the sampler lacks. */
  TemperingMethod method(Setting.Method method, Setting.Spacing spacing, Ladder ladder);

  /** Returns the default of run.warm-up. */
  long usualWarmUp(
      Ladder ladder, WeightLearning learning, boolean windows, int walkers, long steps);

  /** Refuses, for a reason, any method but ISST or none with weights that the warm-up learns. */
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
