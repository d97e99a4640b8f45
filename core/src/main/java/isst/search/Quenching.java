package isst.search;

import isst.ensemble.PointTable;
import isst.ensemble.Walker;
import isst.ensemble.WalkerSeed;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.experiment.Phase;
import isst.experiment.Tuning;
import isst.fitting.Matrices;
import isst.fitting.Scales;
import isst.model.Randomness;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Looks for wells by minimising βV + U. The starts are the steepest points that walkers met, other
 * sampled positions, and positions scattered widely around the walkers. The walkers do not move.
 *
 * <p>Quenches are numbered, and a quench's number determines its start. In each step of a pass,
 * each of the first few walkers makes one whole quench.
 *
 * @param scattered the number of quenches that start from scattered positions
 * @param targets returns the β and scales at which the sampler wants to quench, given its tuning
 */
public record Quenching(int scattered, Function<Tuning, Targets> targets) implements Phase {
  /** The quenches from scattered positions, in a first search for wells. */
  public static final int FIRST_SCATTERED = 80;

  /** How far positions are scattered, in units of the hot end's scales. */
  private static final double[] SPREADS = {0, 3, 10, 30, 100};

  /** One quench is allowed for this many steps of run.warm-up, summed over all walkers. */
  private static final long STEPS_PER_QUENCH = 1_000;

  private static final int MIN_QUENCHES = 8;

  /** The limit on quenches × dimension², because every well's matrix is sent to the driver. */
  private static final int MAX_NUMBERS = 1_000_000;

  /** Of the quenches beyond the minimum, one in this many is reserved for scattered starts. */
  private static final int SCATTERED_ONE_IN = 3;

  /** The maximum number of walkers that make quenches. */
  private static final int SEARCHERS = 32;

  /**
   * Where to quench.
   *
   * @param scales the typical lengths at the hot end first, and at the cold end last
   * @param hot the β of half the scattered quenches, if wells are sought at the hot end too
   * @param cold the β of all the other quenches
   */
  public record Targets(Scales scales, OptionalDouble hot, double cold) {}

  @Override
  public String name() {
    return "quenching";
  }

  @Override
  public long steps(Pass pass) {
    return 1L + Math.max(0, count(pass) - 1) / searchers(pass);
  }

  private static int searchers(Pass pass) {
    return Math.min(SEARCHERS, pass.experiment().walkers());
  }

  /** Returns the number of quenches in a pass. */
  private int count(Pass pass) {
    Experiment experiment = pass.experiment();
    int d = experiment.model().dimension();
    double affordable =
        Math.min(
            (double) experiment.warmUp() * experiment.walkers() / STEPS_PER_QUENCH,
            MAX_NUMBERS / (double) (d * d));
    int wanted = pass.tuning().get(Search.class).starts().size() + scattered;
    return (int) Math.min(wanted, Math.max(MIN_QUENCHES, affordable));
  }

  /**
   * The map: makes some walkers' quenches in the steps after {@code from}, up to {@code to}.
   *
   * @param first the id of the first of the walkers, whose ids are consecutive
   */
  public FoundWells map(Pass pass, long from, long to, int first, List<Walker> walkers) {
    PointTable wells = new PointTable();
    int searching = Math.min(walkers.size(), searchers(pass) - first);
    if (searching <= 0) {
      return new FoundWells(wells, 0);
    }
    try (ModelSurface surface = new ModelSurface(pass.experiment().model().base())) {
      for (long step = from; step < to; step++) {
        int firstNumber = (int) step * searchers(pass) + first;
        List<Quench> quenches =
            IntStream.range(0, Math.min(searching, count(pass) - firstNumber))
                .mapToObj(i -> quench(pass, firstNumber + i, walkers.get(i).position()))
                .toList();
        Quench.descend(quenches, surface);
        for (int i = 0; i < quenches.size(); i++) {
          long number = (long) firstNumber + i;
          quenches.get(i).well(surface).ifPresent(well -> wells.put(number, well.packed()));
        }
      }
      return new FoundWells(wells, surface.evaluations());
    }
  }

  /** Returns the quench with a number. The given starts take the first numbers. */
  private Quench quench(Pass pass, int number, double[] position) {
    Targets where = targets.apply(pass.tuning());
    // The ids from zero up belong to the walkers' own random streams.
    Randomness random = new WalkerSeed(pass.experiment().seed(), -1 - number);
    List<double[]> starts = pass.tuning().get(Search.class).starts();
    int count = count(pass);
    int reserved = Math.min(scattered, (count - MIN_QUENCHES) / SCATTERED_ONE_IN);
    if (number < Math.min(starts.size(), count - reserved)) {
      return new Quench(
          starts.get(number), where.cold, where.scales, where.scales.coldest(), random);
    }
    double spread = SPREADS[number % SPREADS.length];
    double[] normals =
        DoubleStream.generate(() -> spread * random.normal()).limit(position.length).toArray();
    double[] start = Matrices.plus(where.scales.colour(0, normals), 1, position);
    return where.hot.isPresent() && number % 2 == 0
        ? new Quench(start, where.hot.getAsDouble(), where.scales, 0, random)
        : new Quench(start, where.cold, where.scales, where.scales.coldest(), random);
  }
}
