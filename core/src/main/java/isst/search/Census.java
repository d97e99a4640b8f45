package isst.search;

import isst.ensemble.Tally;
import isst.ensemble.WalkerLanes;
import isst.estimate.Estimate;
import isst.estimate.Jackknife;
import isst.estimate.SumIndex;
import isst.estimate.SumTable;
import isst.experiment.Pass;
import isst.experiment.Progress;
import isst.fitting.Gaussian;
import isst.fitting.LogSums;
import isst.fitting.Matrices;
import isst.model.Model;
import isst.simd.LaneArray;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;

/**
 * Weighs the modes: it adds the weight of a sample, at the coldest reported β, to the sum of the
 * nearest well, unless even that is far away. Not thread-safe.
 */
public final class Census {
  /**
   * The sums are kept for this many nearly independent parts of the run, whose scatter gives the
   * errors.
   */
  private static final int PARTS = 32;

  /** With few walkers, the parts take turns at stretches of this many observations. */
  private static final int STRETCH = 256;

  /** A lone well that holds this fraction of Z by Laplace's approximation is taken to hold all. */
  private static final double NEARLY_ALL = 0.7;

  /** One count is made in at least this many steps, which keeps its cost small beside theirs. */
  private static final int MIN_STEPS = 3;

  /** The thinning doubles when a walker has been counted about this often since it last did. */
  private static final int COUNTS_TO_THIN = 64;

  /** Above this many coordinates the wells' matrices leave the cache, so thinning grows as d². */
  private static final int CACHED_DIMENSION = 25;

  /** Gives the index of a position's mode, or the number of modes if it is in none. */
  private final ToIntFunction<double[]> modeOf;

  private final double beta;
  private final int walkers;
  private final long observeEvery;
  private final SumTable sums;

  /**
   * The observations between counts. More wells take longer to compare, and are counted less often.
   */
  private final long every;

  /**
   * The most by which a long run thins its counts further. A count's cost grows with the square of
   * the number of coordinates, and a step's only in proportion.
   */
  private final long maxThinning;

  /** Creates a census in which finding one sample's mode costs about as much as so many steps. */
  private Census(Pass pass, ToIntFunction<double[]> modeOf, int cost, Tally tally) {
    this.modeOf = modeOf;
    beta = betaOf(pass);
    walkers = pass.experiment().walkers();
    observeEvery = pass.sumIndex().observation().every();
    sums = tally.sums(statistic(beta));
    every = Math.max(1, Math.max(MIN_STEPS, cost) / observeEvery);
    long d = pass.experiment().model().dimension();
    maxThinning = Math.max(1, Math.max(d, d * d / CACHED_DIMENSION) / every);
  }

  /** Returns the census of a pass, which only production takes. */
  public static Optional<Census> of(Pass pass, Tally tally) {
    List<Gaussian.Frame> frames =
        FittedModes.gaussiansOf(pass.tuning()).stream().map(Gaussian::frame).toList();
    WellMap map = WellMap.of(pass);
    int modes = Math.max(frames.size(), map.wells().size());
    if (!pass.isProduction() || modes == 0 || isTrivial(pass, modes)) {
      return Optional.empty();
    }
    return Optional.of(
        frames.isEmpty()
            ? new Census(
                pass, x -> map.holding(map.folding().folded(x)).orElse(modes), map.cost(), tally)
            : new Census(pass, x -> nearest(frames, x), MIN_STEPS * modes, tally));
  }

  private static int nearest(List<Gaussian.Frame> frames, double[] x) {
    return Matrices.largest(frames.stream().mapToDouble(frame -> frame.logDensity(x)).toArray());
  }

  private static boolean isTrivial(Pass pass, int modes) {
    return modes == 1
        && (!FittedModes.gaussiansOf(pass.tuning()).isEmpty()
            || KnownMass.of(pass.tuning()).inWells() > NEARLY_ALL);
  }

  private static double betaOf(Pass pass) {
    return pass.sumIndex().beta(pass.sumIndex().coldest());
  }

  /** The name holds β, so that a run which is reweighted to another has no census. */
  private static Tally.Statistic statistic(double beta) {
    return new Tally.Statistic("census at " + Double.toHexString(beta), 1);
  }

  /** Counts a batch's walkers, given their sample at a step at which they are observed. */
  public void add(long step, WalkerLanes lanes, LaneArray sample) {
    long observation = step / observeEvery;
    long thinning =
        Long.highestOneBit(Math.min(maxThinning, 1 + observation / every / COUNTS_TO_THIN));
    for (int lane = 0;
        observation % (every * thinning) == 0 && lane < lanes.batch.walkers;
        lane++) {
      double logWeight =
          -beta * sample.get(SumIndex.ENERGY, lane) - sample.get(SumIndex.LOG_MIXTURE, lane);
      if (logWeight > -Math.sqrt(Model.FORBIDDEN)) {
        long turn = observation / STRETCH % Math.max(1, PARTS / walkers);
        long part = (lanes.first() + lane + walkers * turn) % PARTS;
        long well = modeOf.applyAsInt(lanes.batch.positionOf(lane));
        sums.row(well * PARTS + part).addExp(0, logWeight + StrictMath.log((double) thinning));
      }
    }
  }

  /**
   * Returns each well's probability, by its index in the {@link WellMap} or the {@link
   * FittedModes}. The list is empty if the run has no census. A well in which no sample was counted
   * has the weight zero.
   */
  static List<Estimate> weights(Progress progress, int wells) {
    if (isTrivial(progress.pass(), wells)) {
      return List.of(new Estimate(1, 0));
    }
    SumTable sums = progress.tally().find(statistic(betaOf(progress.pass())));
    // Only a damaged checkpoint has a key out of range.
    long[] keys = Arrays.stream(sums.keys()).filter(k -> k >= 0 && k / PARTS <= wells).toArray();
    double[] shares = Arrays.stream(keys).mapToDouble(key -> sums.row(key).log(0)).toArray();
    LogSums.toShares(shares);
    // The last row is for the samples that are in no well.
    double[][] byWell = new double[wells + 1][PARTS];
    double[] byPart = new double[PARTS];
    for (int i = 0; i < keys.length; i++) {
      byWell[(int) (keys[i] / PARTS)][(int) (keys[i] % PARTS)] = shares[i];
      byPart[(int) (keys[i] % PARTS)] += shares[i];
    }
    int[] used = Arrays.stream(keys).mapToInt(key -> (int) (key % PARTS)).distinct().toArray();
    return Arrays.stream(byWell)
        .limit(keys.length == 0 ? 0 : wells)
        .map(own -> Jackknife.ratioOfParts(select(own, used), select(byPart, used)))
        .toList();
  }

  private static double[] select(double[] values, int[] indices) {
    return Arrays.stream(indices).mapToDouble(i -> values[i]).toArray();
  }
}
