package isst.search;

import isst.ensemble.WalkerSeed;
import isst.experiment.Adaptation;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.experiment.Tuning;
import isst.fitting.Matrices;
import isst.fitting.Scales;
import isst.model.Randomness;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/**
 * Looks for wells near where walkers have been. The starts are the steepest points that they met,
 * other sampled positions, and positions scattered widely around them.
 */
public final class Quenching extends QuenchPhase {
  /** The quenches from scattered positions, in a first search for wells. */
  public static final int FIRST_SCATTERED = 80;

  /** How far positions are scattered, in units of the hot end's scales. */
  private static final double[] SPREADS = {0, 3, 10, 30, 100};

  /** One quench is allowed for this many steps of run.warm-up, summed over all walkers. */
  private static final long STEPS_PER_QUENCH = 1_000;

  private static final int MIN_QUENCHES = 8;

  /** Of the quenches beyond the minimum, one in this many is reserved for scattered starts. */
  private static final int SCATTERED_ONE_IN = 3;

  /** Scattered starts are around this many walkers at most. */
  private static final int SEARCHERS = 32;

  private final int scattered;
  private final Function<Tuning, Targets> targets;

  /**
   * Where to quench.
   *
   * @param scales the typical lengths at the hot end first, and at the cold end last
   * @param hot the β of half the scattered quenches, if wells are sought at the hot end too
   * @param cold the β of all the other quenches
   */
  public record Targets(Scales scales, OptionalDouble hot, double cold) {}

  /**
   * Creates the phase.
   *
   * @param scattered the number of quenches that start from scattered positions
   * @param targets returns the β and scales at which the sampler wants to quench, given its tuning
   */
  public Quenching(int scattered, Function<Tuning, Targets> targets) {
    this.scattered = scattered;
    this.targets = targets;
  }

  @Override
  public String name() {
    return "quenching";
  }

  @Override
  int wanted(Pass pass) {
    Experiment experiment = pass.experiment();
    double allowed = (double) experiment.warmUp() * experiment.walkers() / STEPS_PER_QUENCH;
    int starts = pass.tuning().get(Search.class).starts().size() + scattered;
    return (int) Math.min(starts, Math.max(MIN_QUENCHES, allowed));
  }

  @Override
  public int evaluationsPerStep(Pass pass) {
    return Quench.maxEvaluations(pass.experiment().model().dimension());
  }

  @Override
  int maxSearchers() {
    return SEARCHERS;
  }

  /** The given starts take the first numbers. */
  @Override
  Starts starts(Pass pass, ModelSurface surface) {
    Targets where = targets.apply(pass.tuning());
    double[][] hotAxes = Quench.axesOf(where.scales, 0);
    double[][] coldAxes = Quench.axesOf(where.scales, where.scales.coldest());
    List<double[]> given = pass.tuning().get(Search.class).starts();
    int count = count(pass);
    int reserved = Math.min(scattered, Math.max(0, count - MIN_QUENCHES) / SCATTERED_ONE_IN);
    return (number, position) -> {
      Randomness random =
          new WalkerSeed(pass.experiment().seed(), WalkerSeed.FIRST_QUENCH - number);
      if (number < Math.min(given.size(), count - reserved)) {
        return Optional.of(new Quench(given.get(number), where.cold, coldAxes, random));
      }
      double spread = SPREADS[number % SPREADS.length];
      double[] normals =
          DoubleStream.generate(() -> spread * random.normal()).limit(position.length).toArray();
      double[] start = Matrices.plus(where.scales.colour(0, normals), 1, position);
      return Optional.of(
          where.hot.isPresent() && number % 2 == 0
              ? new Quench(start, where.hot.getAsDouble(), hotAxes, random)
              : new Quench(start, where.cold, coldAxes, random));
    };
  }

  @Override
  public Adaptation learn(Pass pass) {
    Search search = pass.tuning().get(Search.class);
    return Adaptation.done(pass.tuning().with(search.endPass(pass)));
  }
}
