package isst.settings;

import isst.density.Ladder;
import isst.estimate.Histogram;
import isst.estimate.Observation;
import java.util.Arrays;
import java.util.function.Predicate;

/**
 * One thing that a user may set, and the values that it allows regardless of other settings.
 *
 * @param key its name in a configuration
 * @param expected the allowed values, in words
 */
public record Setting<T>(String key, Class<T> type, String expected, Predicate<T> allows) {
  /** The most walkers that a run may have. */
  public static final int MAX_WALKERS = 10_000_000;

  /** The most steps that a walker may make. */
  public static final long MAX_STEPS = 1_000_000_000_000L;

  public static final Setting<Method> METHOD = any("tempering.method", Method.class);
  public static final Setting<double[]> BETA = betas("tempering.beta");
  public static final Setting<Path> PATH = any("tempering.path", Path.class);
  public static final Setting<Spacing> LADDER = any("tempering.ladder", Spacing.class);
  public static final Setting<Long> NODES = count("tempering.nodes", 2, Ladder.MAX_NODES);
  public static final Setting<Double> LOWEST_BETA = positive("tempering.lowest-beta");
  public static final Setting<Learning> LEARNING = any("tempering.learning", Learning.class);
  public static final Setting<Double> TAU =
      new Setting<>("tempering.tau", Double.class, "infinity, or a number above zero", x -> x > 0);
  public static final Setting<Double> ALPHA = positive("tempering.alpha");
  public static final Setting<Estimator> ESTIMATOR = any("tempering.estimator", Estimator.class);

  public static final Setting<Double> CEILING = positive("tempering.ceiling");

  /** With {@link #AXIS_RANGE}, this describes one observable under tempering.along. */
  public static final Setting<Long> WINDOWS =
      new Setting<>(
          "windows",
          Long.class,
          "a whole number from 4 to 500, since fewer windows cannot follow a free energy",
          n -> n >= 4 && n <= 500);

  public static final Setting<Scheme> INTEGRATOR = any("dynamics.integrator", Scheme.class);
  public static final Setting<Double> TIME_STEP = positive("dynamics.time-step");
  public static final Setting<Double> FRICTION =
      new Setting<>("dynamics.friction", Double.class, "a number, zero or more", Setting::isSize);
  public static final Setting<Double> REFERENCE_BETA = positive("dynamics.reference-beta");

  public static final Setting<Long> WALKERS = count("run.walkers", 1, Setting.MAX_WALKERS);
  public static final Setting<Long> STEPS = count("run.steps", 1, Setting.MAX_STEPS);
  public static final Setting<Long> WARM_UP = count("run.warm-up", 0, Setting.MAX_STEPS);
  public static final Setting<Long> SEARCH = count("run.search", 0, Setting.MAX_STEPS);
  public static final Setting<Long> SEED =
      new Setting<>("run.seed", Long.class, "a whole number", x -> true);
  public static final Setting<String> UNTIL_QUANTITY = any("run.until.quantity", String.class);
  public static final Setting<Double> UNTIL_ERROR = positive("run.until.error");
  public static final Setting<double[]> UNTIL_BETA = betas("run.until.beta");

  public static final Setting<double[]> OBSERVE_BETA = betas("observe.beta");
  public static final Setting<Long> OBSERVE_EVERY = count("observe.every", 1, Setting.MAX_STEPS);
  public static final Setting<Long> DRAWS = count("observe.draws", 0, Observation.MAX_DRAWS);
  public static final Setting<ArraySizes> ARRAYS = any("observe.arrays", ArraySizes.class);
  public static final Setting<double[]> ENERGY_RANGE = range("observe.energy-range");
  public static final Setting<Long> ENERGY_BINS = count("observe.energy-bins", 2, 10_000);

  // The next three settings describe one axis of a histogram.
  public static final Setting<String> AXIS_OF = any("of", String.class);
  public static final Setting<double[]> AXIS_RANGE = range("range");
  public static final Setting<Long> AXIS_BINS = count("bins", 1, Histogram.MAX_BINS);

  public static final Setting<Long> SAMPLES_EVERY = count("samples.every", 0, Setting.MAX_STEPS);
  public static final Setting<ConvergenceStudy.Reference> REFERENCE =
      any("convergence.reference", ConvergenceStudy.Reference.class);
  public static final Setting<Long> GROUP_SIZE =
      count("convergence.group-size", 1, Setting.MAX_WALKERS);

  /** The names of the methods. */
  public enum Method {
    ISST,
    ST,
    CONTINUOUS_ST,
    NONE
  }

  /** From where walkers are tempered to the posterior: the prior, a fitted density, or both. */
  public enum Path {
    PRIOR,
    FITTED,
    BOTH
  }

  /** The arrays whose elements are reported. */
  public enum ArraySizes {
    ALL,
    SMALL
  }

  /** The names of the ladders. */
  public enum Spacing {
    GAUSS_LEGENDRE,
    LINEAR,
    GEOMETRIC,
    AUTO
  }

  /** The names of the integrators. */
  public enum Scheme {
    BAOAB,
    METROPOLIS
  }

  /** The names of the ways to find the weights. */
  public enum Learning {
    POOLED,
    RECURRENCE,
    NGUYEN,
    NONE
  }

  /** The names of the estimators. */
  public enum Estimator {
    REWEIGHTED,
    PER_LEVEL
  }

  private static <T> Setting<T> any(String key, Class<T> type) {
    return new Setting<>(key, type, "anything", value -> true);
  }

  private static Setting<Long> count(String key, long least, long most) {
    String expected = "a whole number from " + least + " to " + most;
    return new Setting<>(key, Long.class, expected, n -> n >= least && n <= most);
  }

  private static Setting<Double> positive(String key) {
    return new Setting<>(key, Double.class, "a number above zero", x -> x > 0 && isSize(x));
  }

  private static Setting<double[]> betas(String key) {
    return new Setting<>(
        key,
        double[].class,
        "from 1 to " + Observation.MAX_BETAS + " numbers, each zero or more",
        x ->
            x.length > 0
                && x.length <= Observation.MAX_BETAS
                && Arrays.stream(x).allMatch(Setting::isSize));
  }

  private static Setting<double[]> range(String key) {
    return new Setting<>(
        key,
        double[].class,
        "a range of two different numbers, such as [1, 3]",
        x -> x.length == 2 && x[0] < x[1] && isSize(x[1] - x[0]));
  }

  private static boolean isSize(double x) {
    return x >= 0 && Double.isFinite(x);
  }
}
