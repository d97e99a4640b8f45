package isst.builder;

import isst.density.Ladder;
import isst.experiment.SamplerBuilder;
import isst.model.Model;
import isst.model.Trait;
import isst.settings.Setting;
import isst.settings.Setting.Method;
import isst.settings.Setting.Spacing;
import isst.settings.Settings;
import isst.settings.TemperingMethod;

/** Builds the ladder and the tempering method for {@link ExperimentBuilder}. */
final class TemperingBuilder {
  private static final long NODES = 25;

  /** On a geometric ladder from β = 0: the second node, as a fraction of the last. */
  private static final double LOWEST_BETA = 1e-4;

  private final Settings settings;
  private final SamplerBuilder sampler;
  private final Method method;
  private final Spacing spacing;
  private final Ladder ladder;

  TemperingBuilder(Model model, Settings settings, SamplerBuilder sampler, boolean hasWindows) {
    this.sampler = sampler;
    this.settings = settings;
    Method named = settings.get(Setting.METHOD, Method.ISST);
    double[] betas =
        model.is(Trait.LIKELIHOOD)
            ? settings.get(
                Setting.BETA, named == Method.NONE ? new double[] {1} : new double[] {0, 1})
            : settings.require(Setting.BETA);
    method = hasWindows && betas.length == 1 ? Method.NONE : named;
    if (hasWindows) {
      SamplerBuilder.requirePooledIsst(
          settings,
          named,
          "with tempering.along, isst learns one set of weights itself, by its own method.");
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
            : settings.get(Setting.LADDER, sampler.usualSpacing(method, betas[0]));
    ladder =
        method == Method.NONE
            ? Ladder.single(betas[0])
            : sampler.usableLadder(ladder(betas[0], betas[1]), spacing);
  }

  TemperingMethod method() {
    return method == Method.NONE
        ? new TemperingMethod.None()
        : sampler.method(method, spacing, ladder);
  }

  Ladder ladder() {
    return ladder;
  }

  Spacing spacing() {
    return spacing;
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
}
