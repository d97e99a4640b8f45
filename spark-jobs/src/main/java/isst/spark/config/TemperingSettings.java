package isst.spark.config;

import isst.dynamics.Dynamics;
import isst.ensemble.Defaults;
import isst.input.InputFiles;
import isst.input.Text;
import isst.model.Units;
import isst.tempering.Ladder;
import isst.tempering.Scheme;
import isst.tempering.Scheme.Learning;
import isst.tempering.Scheme.Method;

/** Reads the section {@code tempering}. */
final class TemperingSettings {
  private enum Spacing {
    GAUSS_LEGENDRE,
    LINEAR,
    GEOMETRIC
  }

  private enum Estimator {
    REWEIGHTED,
    PER_LEVEL
  }

  private final Section section;
  private final Method method;
  private final Ladder ladder;
  private Spacing spacing = Spacing.LINEAR;

  TemperingSettings(Section section, Units units) {
    this.section = section.allow(Keys.TEMPERING);
    method = section.read("method", value -> value.choice(Method.class), Method.ISST);
    Temperatures temperatures = new Temperatures(section, units);
    double[] betas = temperatures.read();
    if (betas.length != (method == Method.NONE ? 1 : 2)) {
      throw section
          .get(temperatures.key())
          .expected(
              method == Method.NONE
                  ? "one value, since the method is none"
                  : "a range of two different values (for one, set tempering.method = none)");
    }
    ladder = method == Method.NONE ? Ladder.single(betas[0]) : ladder(betas[0], betas[1]);
  }

  Ladder ladder() {
    return ladder;
  }

  /** Whether the nodes are so uneven that evenly spaced reports would miss the hot end. */
  boolean isGeometric() {
    return spacing == Spacing.GEOMETRIC;
  }

  private Ladder ladder(double hot, double cold) {
    Spacing usual =
        hot == 0
            ? Spacing.GEOMETRIC
            : method == Method.ISST ? Spacing.GAUSS_LEGENDRE : Spacing.LINEAR;
    spacing = section.read("ladder", value -> value.choice(Spacing.class), usual);
    int fewest = hot == 0 && isGeometric() ? 3 : 2;
    int nodes =
        section.read("nodes", value -> value.intCount(fewest, Ladder.MAX_NODES), Defaults.NODES);
    if (cold - hot < 1e-9 * cold || cold > 1e100 || cold < 1e-100) {
      throw section.error("beta", "the range is too narrow or too extreme to hold nodes.");
    }
    return switch (spacing) {
      case GAUSS_LEGENDRE -> Ladder.gaussLegendre(hot, cold, nodes);
      case LINEAR -> Ladder.linear(hot, cold, nodes);
      case GEOMETRIC ->
          hot > 0
              ? Ladder.geometric(hot, cold, nodes)
              : Ladder.geometricFromZero(lowestBeta(cold), cold, nodes);
    };
  }

  private double lowestBeta(double cold) {
    return section.read(
        "lowest-beta",
        value -> value.number("a number inside the range of beta", beta -> beta > 0 && beta < cold),
        Defaults.LOWEST_BETA * cold);
  }

  /**
   * Reads the rest of the section.
   *
   * @param studied whether a convergence study needs each walker to learn its own weights
   */
  Scheme scheme(Dynamics dynamics, boolean studied, InputFiles files) {
    if (method == Method.NONE) {
      return new Scheme(method, ladder, Learning.NONE, null, 0, 0, false);
    }
    Learning learning = learning(studied);
    double[] logWeights = null;
    if (section.has("weights")) {
      if (learning == Learning.NGUYEN) {
        throw section.error("weights", "Nguyen's learning takes no weights to start from.");
      }
      logWeights = GivenWeights.read(section, ladder, files);
    }
    double tau = learning == Learning.RECURRENCE ? tau(dynamics.timeStep()) : 0;
    double alpha =
        method == Method.CONTINUOUS_ST ? section.read("alpha", Value::positive, Defaults.ALPHA) : 0;
    return new Scheme(method, ladder, learning, logWeights, tau, alpha, perLevel());
  }

  private Learning learning(boolean studied) {
    Learning usual = Learning.POOLED;
    if (method == Method.ISST && (studied || section.has("tau"))) {
      usual = Learning.RECURRENCE;
    } else if (section.has("weights")) {
      usual = Learning.NONE;
    } else if (method == Method.ST) {
      usual = Learning.NGUYEN;
    }
    Learning learning = section.read("learning", value -> value.choice(Learning.class), usual);
    Method needed = learning == Learning.NGUYEN ? Method.ST : Method.ISST;
    if (learning.isPerWalker() && method != needed) {
      throw section.error(
          "learning",
          Value.nameOf(learning)
              + " needs tempering.method = "
              + Value.nameOf(needed)
              + "; pooled and none suit any.");
    }
    return learning;
  }

  private double tau(double timeStep) {
    String allowed =
        "infinity, or a number no less than dynamics.time-step, " + Text.round(timeStep, 12);
    return section.read(
        "tau",
        value ->
            value.shown().matches("(?i)inf(inity)?")
                ? Double.POSITIVE_INFINITY
                : value.number(allowed, tau -> tau >= timeStep),
        Math.max(Defaults.TAU, timeStep));
  }

  private boolean perLevel() {
    if (method != Method.ST && !section.has("estimator")) {
      return false;
    }
    Estimator estimator =
        section.read("estimator", value -> value.choice(Estimator.class), Estimator.REWEIGHTED);
    if (estimator == Estimator.PER_LEVEL
        && (method != Method.ST || spacing == Spacing.GAUSS_LEGENDRE)) {
      throw section.error(
          "estimator", "per-level needs tempering.method = st, on a linear or geometric ladder.");
    }
    return estimator == Estimator.PER_LEVEL;
  }
}
