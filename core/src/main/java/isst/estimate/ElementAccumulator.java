package isst.estimate;

import isst.simd.LaneArray;
import isst.simd.Pipeline;
import isst.simd.RunningMoments;
import java.util.Arrays;

/**
 * Adds the {@link Elements} of one batch at a time to their sums and to the draws. Not thread-safe.
 *
 * <p>They have only one target, so their samples are not buffered. Each walker keeps running sums
 * over its chunk instead, in a unit that follows its largest weight.
 */
final class ElementAccumulator {
  // The rows of the totals.
  private static final int EXPONENT = 0;
  private static final int WEIGHT = 1;
  private static final int SQUARES = 2;

  /** Factors below this are taken as zero, since subnormal numbers are slow. */
  private static final double NEGLIGIBLE = 0x1p-200;

  private final SumIndex index;
  private final SumIndex own;
  private final Elements wanted;
  private final PrioritySample draws;
  private final int level;
  private final double negligible;
  private final double[] centre;
  private final LaneArray totals = new LaneArray(Elements.TOTALS);

  /** Σ w (A − centre) and Σ w (A − centre)², for the energy and then for each element. */
  private final LaneArray moments;

  /** The elements in the latest sample. */
  private final LaneArray measured;

  private final double[] weights = new LaneArray(1).values;
  private final double[] factors = new LaneArray(1).values;
  private final double[] energies = new LaneArray(1).values;
  private final Pipeline addMoments;

  ElementAccumulator(
      SumIndex index, Elements wanted, double[] centres, double negligible, PrioritySample draws) {
    this.negligible = negligible;
    this.index = index;
    this.wanted = wanted;
    this.draws = draws;
    own = wanted.indexWithin(index);
    level = index.ladder().nearest(index.beta(index.coldest()));
    centre = wanted.centreWithin(centres);
    moments = new LaneArray(2 * centre.length);
    measured = new LaneArray(wanted.columns().size());
    addMoments =
        new Pipeline(
            () -> RunningMoments.add(weights, factors, energies, 0, centre, moments.values),
            () -> RunningMoments.add(weights, factors, measured.values, 1, centre, moments.values));
  }

  /** Starts a chunk. */
  void clear() {
    totals.fill(0);
    moments.fill(0);
  }

  /** Restores a walker's running sums, which {@link #save} put at the end of an array. */
  void restore(int lane, double[] carried) {
    int start = carried.length - wanted.runningSums();
    totals.setLane(lane, Arrays.copyOfRange(carried, start, start + totals.rows));
    moments.setLane(lane, Arrays.copyOfRange(carried, start + totals.rows, carried.length));
  }

  /** Returns a walker's buffered samples, followed by its running sums. */
  double[] save(int lane, double[] samples) {
    double[] carried = Arrays.copyOf(samples, samples.length + wanted.runningSums());
    System.arraycopy(totals.lane(lane), 0, carried, samples.length, totals.rows);
    System.arraycopy(moments.lane(lane), 0, carried, samples.length + totals.rows, moments.rows);
    return carried;
  }

  /** Measures the elements, if they are due at this observation, and adds them. */
  void add(
      LaneArray sample, Accumulator.Meter meter, int firstWalker, int walkers, long observation) {
    if (observation % wanted.every() != 0) {
      return;
    }
    meter.measure(measured.values);
    sample.getRows(SumIndex.ENERGY, energies);
    Arrays.fill(weights, 0);
    Arrays.fill(factors, 1);
    for (int lane = 0; lane < walkers; lane++) {
      double logWeight = logWeight(sample, lane);
      long exponent = ExactSums.exponentFor(logWeight);
      double mantissa = StrictMath.exp(logWeight - ExactSums.logOf(exponent));
      if (mantissa > 0 && logWeight >= negligible) {
        weigh(lane, mantissa, exponent);
        offerDraw(sample, lane, firstWalker + lane, observation, logWeight);
      }
    }
    addMoments.run();
  }

  private double logWeight(LaneArray sample, int lane) {
    if (index.has(SumIndex.Option.PER_LEVEL)) {
      return sample.get(SumIndex.LEVEL, lane) == level
          ? -sample.get(SumIndex.LOG_LEVEL_WEIGHT, lane)
          : Double.NEGATIVE_INFINITY;
    }
    return -index.beta(index.coldest()) * sample.get(SumIndex.ENERGY, lane)
        - sample.get(SumIndex.LOG_MIXTURE, lane);
  }

  /** Sets a lane's weight, and the factor that brings its sums to any larger unit. */
  private void weigh(int lane, double mantissa, long exponent) {
    long before = totals.get(WEIGHT, lane) > 0 ? (long) totals.get(EXPONENT, lane) : exponent;
    long unit = Math.max(before, exponent);
    double factor = powerOfTwo(before - unit);
    double weight = mantissa * powerOfTwo(exponent - unit);
    factors[lane] = factor;
    weights[lane] = weight;
    totals.set(EXPONENT, lane, (double) unit);
    totals.set(WEIGHT, lane, factor * totals.get(WEIGHT, lane) + weight);
    totals.set(SQUARES, lane, factor * factor * totals.get(SQUARES, lane) + weight * weight);
  }

  private static double powerOfTwo(long exponent) {
    double power = Math.scalb(1.0, (int) Math.max(Double.MIN_EXPONENT, exponent));
    return power < NEGLIGIBLE ? 0 : power;
  }

  private void offerDraw(
      LaneArray sample, int lane, int walker, long observation, double logWeight) {
    if (wanted.kept() == 0) {
      return;
    }
    double uniform = index.observation().summaries().orElseThrow().uniform(walker, observation);
    double logPriority = logWeight - StrictMath.log(uniform);
    if (logPriority >= draws.logThreshold()) {
      int observables = index.columns().size();
      double[] values = new double[observables + measured.rows];
      System.arraycopy(sample.lane(lane), SumIndex.ENERGY, values, 0, observables);
      System.arraycopy(measured.lane(lane), 0, values, observables, measured.rows);
      draws.add(new PrioritySample.Entry(walker, observation, logWeight, logPriority, values));
    }
  }

  /** Adds the running sums of a chunk to a block of time. */
  void flush(Sums sums, Summariser.Span span, int block) {
    int offset = own.offset(own.coldest());
    int first = offset + SumIndex.firstMoment(0);
    for (int lane = 0; lane < span.walkers(); lane++) {
      int group = index.grouping().groupOf(span.firstWalker() + lane);
      ExactSums row = sums.elementMoments().row(SampleGrouping.key(0, group, block));
      long exponent = (long) totals.get(EXPONENT, lane);
      row.add(own.countPlace(), span.observations());
      row.add(offset + SumIndex.WEIGHT, totals.get(WEIGHT, lane), exponent);
      row.add(offset + SumIndex.WEIGHT_SQUARED, totals.get(SQUARES, lane), 2 * exponent);
      for (int k = 0; k < moments.rows; k++) {
        row.add(first + k, moments.get(k, lane), exponent);
      }
    }
  }
}
