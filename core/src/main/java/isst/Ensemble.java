package isst;

import static java.util.Objects.requireNonNull;

import isst.ensemble.Divergence;
import isst.ensemble.Experiment;
import isst.ensemble.LocalRun;
import isst.estimate.Histogram;
import isst.estimate.Observation;
import isst.input.InputException;
import isst.model.custom.GradientCheck;
import isst.model.custom.Potential;
import isst.results.Findings;
import isst.tempering.Ladder;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * Runs infinite switch simulated tempering on a {@link Potential}, in this process.
 *
 * <pre>{@code
 * Results results = Ensemble.of(DoubleWell::new).beta(1, 30).timeStep(0.1).steps(200_000).run();
 * Estimate logZ = results.logZ(30);
 * }</pre>
 *
 * <p>{@code beta}, {@link #timeStep} and {@link #steps} are required. The rest have the command
 * line's defaults, and the same settings give the same numbers. Java needs the option {@code
 * --add-modules=jdk.incubator.vector}.
 *
 * <p>Each setter changes this object and returns it, and throws {@link InputException} for a value
 * that is not allowed. An ensemble may be run many times, by one thread at a time.
 */
public final class Ensemble {
  /** How the nodes are spread over the range of β. */
  public enum Spacing {
    /** Gauss–Legendre nodes, which exclude both ends. */
    GAUSS_LEGENDRE,
    /** Equal steps. */
    LINEAR,
    /** Equal ratios. A range from 0 has one more node there. */
    GEOMETRIC
  }

  private final Draft draft;
  private int threads = Runtime.getRuntime().availableProcessors();

  private Ensemble(Supplier<? extends Potential> factory) {
    draft = new Draft(factory);
  }

  /** Starts from a factory that returns a new, equal potential on each call. */
  public static Ensemble of(Supplier<? extends Potential> factory) {
    return new Ensemble(requireNonNull(factory, "factory"));
  }

  /** Tempers over a range of β, which may start at 0. */
  public Ensemble beta(double hot, double cold) {
    require(
        hot >= 0 && cold - hot >= 1e-9 * cold && cold >= 1e-100 && cold <= 1e100,
        "beta",
        "a range with 0 <= hot < cold",
        "[" + hot + ", " + cold + "]");
    draft.range = new double[] {hot, cold};
    return this;
  }

  /** Runs plain Langevin dynamics at one β, with no tempering. */
  public Ensemble beta(double beta) {
    draft.range = new double[] {nonNegative("beta", beta)};
    return this;
  }

  /** Sets the number of nodes: 25 by default. */
  public Ensemble nodes(int nodes) {
    draft.nodes = (int) count("nodes", nodes, 2, Ladder.MAX_NODES);
    return this;
  }

  /** Sets the nodes' spacing: by default geometric from β = 0, and otherwise Gauss–Legendre. */
  public Ensemble ladder(Spacing spacing) {
    draft.spacing = requireNonNull(spacing, "spacing");
    return this;
  }

  /** Sets the node next to 0 on a geometric ladder from 0: by default 10⁻⁴ of the cold end. */
  public Ensemble lowestBeta(double beta) {
    draft.lowestBeta = positive("lowestBeta", beta);
    return this;
  }

  /** Sets the time step. One that suits plain dynamics at the cold end will do. */
  public Ensemble timeStep(double timeStep) {
    draft.timeStep = positive("timeStep", timeStep);
    return this;
  }

  /** Sets the friction, per unit of time: 1 by default. */
  public Ensemble friction(double friction) {
    draft.friction = nonNegative("friction", friction);
    return this;
  }

  /** Sets the number of walkers: 32 by default. */
  public Ensemble walkers(int walkers) {
    draft.walkers = (int) count("walkers", walkers, 1, Experiment.MAX_WALKERS);
    return this;
  }

  /** Sets the steps that each walker makes after the warm-up. */
  public Ensemble steps(long steps) {
    draft.steps = count("steps", steps, 1, Experiment.MAX_STEPS);
    return this;
  }

  /** Sets the most steps that each walker may spend on learning the weights, or on settling. */
  public Ensemble warmUp(long steps) {
    draft.warmUp = count("warmUp", steps, 0, Experiment.MAX_STEPS);
    return this;
  }

  /** Sets the seed: 1 by default. */
  public Ensemble seed(long seed) {
    draft.seed = seed;
    return this;
  }

  /** Sets the number of threads, which changes no result: one for each processor by default. */
  public Ensemble threads(int threads) {
    this.threads = (int) count("threads", threads, 1, Integer.MAX_VALUE);
    return this;
  }

  /**
   * Sets the β at which to report, anywhere in the range. By default they are the nodes of a
   * geometric ladder, and otherwise 11 at equal steps. Both include the ends.
   */
  public Ensemble observeAt(double... betas) {
    count("the number of values in observeAt", betas.length, 1, Observation.MAX_BETAS);
    draft.reported =
        Arrays.stream(betas)
            .map(beta -> nonNegative("observeAt", beta))
            .sorted()
            .distinct()
            .toArray();
    return this;
  }

  /** Sets the steps from one observation to the next: 10 by default. */
  public Ensemble observeEvery(long steps) {
    draft.every = count("observeEvery", steps, 1, Experiment.MAX_STEPS);
    return this;
  }

  /** Asks for a histogram of an observable, or of "energy", in place of any earlier one of it. */
  public Ensemble histogram(String observable, double low, double high, int bins) {
    require(
        low < high && Double.isFinite(high - low),
        "histogram",
        "a finite range with low < high",
        "[" + low + ", " + high + "]");
    count("histogram's bins", bins, 1, Histogram.MAX_BINS);
    draft.histograms.put(requireNonNull(observable, "observable"), new Draft.Bins(low, high, bins));
    return this;
  }

  /**
   * Checks the gradient against finite differences, learns the weights, and runs to the end.
   *
   * @throws InputException if settings are missing or at odds, the gradient is wrong, or the
   *     potential throws
   * @throws Divergence if a walker's energy stops being finite
   * @throws IllegalStateException if Java was started without the vector module
   */
  public Results run() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      throw new IllegalStateException(
          "isst needs the JDK's vector module. Start Java with --add-modules=jdk.incubator.vector.");
    }
    Experiment experiment = draft.experiment();
    GradientCheck.require(experiment.model(), "");
    return new Results(new Findings(new LocalRun(experiment, threads).run(Experiment.MAX_STEPS)));
  }

  private static double positive(String name, double value) {
    require(value > 0 && Double.isFinite(value), name, "a finite number above zero", value);
    return value;
  }

  private static double nonNegative(String name, double value) {
    require(value >= 0 && Double.isFinite(value), name, "a finite number, zero or more", value);
    return Math.abs(value);
  }

  private static long count(String name, long value, long least, long most) {
    require(value >= least && value <= most, name, "from " + least + " to " + most, value);
    return value;
  }

  private static void require(boolean allowed, String name, String expected, Object value) {
    if (!allowed) {
      throw new InputException(name + ": expected " + expected + ", not " + value + ".");
    }
  }
}
