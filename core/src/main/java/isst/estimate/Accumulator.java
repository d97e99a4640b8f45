package isst.estimate;

import isst.simd.LaneArray;
import isst.simd.Lanes;
import isst.simd.Pipeline;
import isst.simd.Rows;
import isst.simd.VectorMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Adds the samples of one batch at a time to {@link Sums}. Not thread-safe.
 *
 * <p>Samples are buffered in a chunk, and are reweighted to every target β when the chunk is full.
 * Chunks end at fixed observation counts, so if a round stops inside a chunk, each walker carries
 * its buffered samples to the next round. These samples are also added to separate, <em>open</em>
 * sums, which are used only for interim results.
 */
public final class Accumulator {
  /**
   * In chunks of the maximum length, the sums at the nodes use one observation in 2^NODE_THINNING.
   * They are needed only for learning and diagnostics, and would otherwise be most of the cost.
   */
  private static final int NODE_THINNING = 2;

  /** A chunk's Σ wA² below this may have lost terms to underflow. */
  private static final double MIN_SQUARES = 0x1p-900;

  private final SumIndex index;
  private final SampleGrouping grouping;
  private final double[] centre;
  private final double negligible;
  private final Sums closed;
  private final Sums open;
  private final int[] levelOfTarget;

  /**
   * The buffered samples, indexed by a row constant of {@link SumIndex}. Each element is a lane
   * array with one row for each buffered observation.
   */
  private final double[][] chunk;

  /** Every fourth observation of the chunk, without the observables that follow the energy. */
  private final double[][] thinned =
      new double[SumIndex.ENERGY + 1][(SampleGrouping.MAX_CHUNK >> NODE_THINNING) * Lanes.COUNT];

  private final double[] weights = Lanes.rows(SampleGrouping.MAX_CHUNK);
  private final double[] logScale = Lanes.rows(1);
  private final long[] exponents = new long[Lanes.COUNT];
  private final double[] total = Lanes.rows(1);
  private final double[] squares = Lanes.rows(1);
  private final double[] moments = Lanes.rows(2);
  private final ExactSums[] momentRows = new ExactSums[Lanes.COUNT];
  private final Pipeline exponentiate;
  private final Pipeline weigh;
  private final EnergyAccumulator energies;
  private final HistogramAccumulator histograms;
  private final Optional<Summariser> summariser;
  private final Optional<AngleAccumulator> angles;
  private final Optional<ElementAccumulator> elements;

  private int firstWalker;
  private int walkers;
  private long firstWaiting;
  private int waiting;

  /** The target being reweighted to. Its samples are the first {@code rows} of {@code source}. */
  private int target;

  private double[][] source;
  private int rows;

  /** Each sample in {@code source} stands for 2^thinning observations. */
  private int thinning;

  /** Measures the {@link Elements} of the sample that is being added. */
  public interface Meter {
    /** Writes a row of a lane array for each element. */
    void measure(double[] values);
  }

  /**
   * Creates an accumulator.
   *
   * @param centre for each column and then any elements, the value about which moments are taken
   * @param negligible a log weight below which an undefined sample is ignored at the coldest β. The
   *     elements ignore every such sample, which saves looking through them.
   */
  public Accumulator(SumIndex index, double[] centre, double negligible, Sums closed, Sums open) {
    this.negligible = negligible;
    this.index = index;
    this.centre = centre;
    this.closed = closed;
    this.open = open;
    grouping = index.grouping();
    levelOfTarget = new int[index.targets()];
    Arrays.setAll(
        levelOfTarget,
        t -> index.has(SumIndex.Option.PER_LEVEL) ? index.ladder().nearest(index.beta(t)) : 0);
    chunk = new double[index.sampleRows()][weights.length];
    source = chunk;
    histograms = new HistogramAccumulator(index, chunk);
    exponentiate =
        new Pipeline(
            () -> Rows.largest(weights, logScale, rows),
            this::roundScale,
            () -> Rows.subtract(weights, logScale, weights, rows),
            () -> VectorMath.exp(weights, weights, rows * Lanes.COUNT),
            () -> Rows.sum(weights, total, rows),
            () -> Rows.dot(weights, weights, squares, rows));
    weigh =
        new Pipeline(
            index.has(SumIndex.Option.PER_LEVEL) ? this::logWeightsAtLevel : this::logWeights,
            exponentiate::run);
    energies =
        new EnergyAccumulator(
            index, centre[0], chunk[SumIndex.ENERGY], chunk[SumIndex.LOG_MIXTURE]);
    Summariser.WeightedChunk weighted =
        new Summariser.WeightedChunk(
            Arrays.stream(chunk)
                .skip(SumIndex.ENERGY)
                .limit(index.columns().size())
                .map(LaneArray::new)
                .toList(),
            new LaneArray(weights),
            total,
            exponents);
    summariser =
        index
            .observation()
            .summaries()
            .map(wanted -> new Summariser(index, wanted, centre, weighted));
    angles =
        index.observation().angles().isEmpty()
            ? Optional.empty()
            : Optional.of(new AngleAccumulator(index, weighted));
    elements =
        index
            .observation()
            .elements()
            .map(
                wanted ->
                    new ElementAccumulator(index, wanted, centre, negligible, closed.draws()));
  }

  /**
   * Starts on a new batch.
   *
   * @param first the id of the batch's first walker
   * @param observations the number of observations that each walker has made in this pass
   * @param carried each walker's buffered samples, as {@link #end} last returned them
   */
  public void begin(int first, long observations, List<double[]> carried) {
    firstWalker = first;
    walkers = carried.size();
    waiting = grouping.waitingAfter(observations);
    firstWaiting = observations - waiting;
    elements.ifPresent(ElementAccumulator::clear);
    for (int lane = 0; lane < walkers; lane++) {
      if (waiting > 0 && elements.isPresent()) {
        elements.get().restore(lane, carried.get(lane));
      }
      for (int i = 0; i < waiting * chunk.length; i++) {
        chunk[i % chunk.length][i / chunk.length * Lanes.COUNT + lane] = carried.get(lane)[i];
      }
    }
  }

  /** Adds the next sample of every walker in the batch, with any elements that are observed. */
  public void add(LaneArray sample, Meter meter) {
    if (elements.isPresent()) {
      elements.get().add(sample, meter, firstWalker, walkers, firstWaiting + waiting);
    }
    add(sample);
  }

  /** The same, in a pass that observes no elements. */
  public void add(LaneArray sample) {
    for (int row = 0; row < chunk.length; row++) {
      System.arraycopy(
          sample.values, row * Lanes.COUNT, chunk[row], waiting * Lanes.COUNT, Lanes.COUNT);
    }
    if (++waiting == grouping.chunkAt(firstWaiting)) {
      flush(closed);
      elements.ifPresent(ElementAccumulator::clear);
      firstWaiting += waiting;
      waiting = 0;
    }
  }

  /** Finishes the batch, and returns each walker's samples from the incomplete chunk. */
  public List<double[]> end() {
    if (waiting > 0) {
      flush(open);
    }
    List<double[]> carried = new ArrayList<>();
    for (int lane = 0; lane < walkers; lane++) {
      double[] samples = new double[waiting * chunk.length];
      for (int i = 0; i < samples.length; i++) {
        samples[i] = chunk[i % chunk.length][i / chunk.length * Lanes.COUNT + lane];
      }
      carried.add(
          waiting > 0 && elements.isPresent() ? elements.get().save(lane, samples) : samples);
    }
    return carried;
  }

  private void flush(Sums sums) {
    int block = sums.blockOf(firstWaiting);
    energies.begin(waiting);
    for (int lane = 0; lane < walkers; lane++) {
      int group = grouping.groupOf(firstWalker + lane);
      momentRows[lane] = sums.moments().row(SampleGrouping.key(0, group, block));
      momentRows[lane].add(index.countPlace(), waiting);
      int histogramBlock = grouping.splitsTime() ? block : 0;
      energies.add(sums.energies(), lane, group, histogramBlock);
      histograms.findBins(sums, lane, waiting, group, histogramBlock);
    }
    Summariser.Span span = new Summariser.Span(firstWalker, walkers, firstWaiting, waiting);
    elements.ifPresent(running -> running.flush(sums, span, block));
    if (angles.isPresent()) {
      angles.get().begin(sums.angles(index).orElseThrow(), span, block);
    }
    boolean thins = waiting == SampleGrouping.MAX_CHUNK && !index.has(SumIndex.Option.PER_LEVEL);
    if (thins) {
      thin();
    }
    for (target = 0; target < index.targets(); target++) {
      thinning = thins && target < index.hotEnd() ? NODE_THINNING : 0;
      source = thinning > 0 ? thinned : chunk;
      rows = waiting >> thinning;
      weigh.run();
      addMoments();
      if (target >= index.reported(0)) {
        histograms.add(target - index.reported(0), weights, exponents, span);
        if (angles.isPresent()) {
          angles.get().add(target - index.reported(0));
        }
        if (summariser.isPresent()) {
          summariser.get().add(sums, target - index.reported(0), span);
        }
      }
    }
    if (index.has(SumIndex.Option.EXACT_NODES)) {
      addExactWeights(SumIndex.LOG_HOT_WEIGHT);
      addExactWeights(SumIndex.LOG_COLD_WEIGHT);
    }
  }

  private void addExactWeights(int row) {
    System.arraycopy(chunk[row], 0, weights, 0, waiting * Lanes.COUNT);
    exponentiate.run();
    for (int lane = 0; lane < walkers; lane++) {
      momentRows[lane].add(index.exactPlace(row), total[lane], exponents[lane]);
    }
  }

  private void thin() {
    for (int row = 0; row < thinned.length; row++) {
      for (int at = 0; at < thinned[row].length; at += Lanes.COUNT) {
        System.arraycopy(chunk[row], at << NODE_THINNING, thinned[row], at, Lanes.COUNT);
      }
    }
  }

  /** Sets each sample's log weight at the target β, which is −βV − log S(V). */
  private void logWeights() {
    Rows.combine(
        -index.beta(target),
        source[SumIndex.ENERGY],
        -1,
        source[SumIndex.LOG_MIXTURE],
        0,
        weights,
        rows);
    if (target == index.coldest() && negligible > Double.NEGATIVE_INFINITY) {
      ignoreUndefined();
    }
  }

  /** Walkers visit far-off places where a model may overflow, and that need not spoil its means. */
  private void ignoreUndefined() {
    for (int i = 0; i < rows * Lanes.COUNT; i++) {
      for (int column = 1; column < index.columns().size() && weights[i] < negligible; column++) {
        if (!Double.isFinite(source[SumIndex.ENERGY + column][i])) {
          weights[i] = Double.NEGATIVE_INFINITY;
        }
      }
    }
  }

  /**
   * Sets the log weights of the per-level estimator. A sample has weight 1/(B ω) at the node where
   * it was taken, where B ω is that node's weight, and has no weight at other nodes.
   */
  private void logWeightsAtLevel() {
    for (int i = 0; i < waiting * Lanes.COUNT; i++) {
      weights[i] =
          chunk[SumIndex.LEVEL][i] == levelOfTarget[target]
              ? -chunk[SumIndex.LOG_LEVEL_WEIGHT][i]
              : Double.NEGATIVE_INFINITY;
    }
  }

  /**
   * Rounds each walker's largest weight to a power of two, which then scales its weights exactly.
   */
  private void roundScale() {
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      exponents[lane] = ExactSums.exponentFor(logScale[lane]);
      logScale[lane] = ExactSums.logOf(exponents[lane]);
      exponents[lane] += thinning;
    }
  }

  private void addMoments() {
    int offset = index.offset(target);
    for (int lane = 0; lane < walkers; lane++) {
      momentRows[lane].add(offset + SumIndex.WEIGHT, total[lane], exponents[lane]);
      momentRows[lane].add(
          offset + SumIndex.WEIGHT_SQUARED, squares[lane], 2 * exponents[lane] - thinning);
    }
    for (int column = 0; column < index.columnsAt(target); column++) {
      Rows.moments(weights, source[SumIndex.ENERGY + column], centre[column], moments, rows);
      int place = offset + SumIndex.firstMoment(column);
      for (int lane = 0; lane < walkers; lane++) {
        double second = moments[Lanes.COUNT + lane];
        boolean inRange =
            second < Double.POSITIVE_INFINITY && (second > MIN_SQUARES || moments[lane] == 0);
        int scale = inRange ? 0 : rescaleMoments(lane, column);
        momentRows[lane].add(place, moments[lane], exponents[lane] + scale);
        momentRows[lane].add(place + 1, moments[Lanes.COUNT + lane], exponents[lane] + 2L * scale);
      }
    }
  }

  /**
   * Recomputes a lane's moments in a unit that keeps the column's square within range, and returns
   * log₂ of that unit. Samples of zero weight are skipped, because their values may be undefined.
   */
  private int rescaleMoments(int lane, int column) {
    double[] values = source[SumIndex.ENERGY + column];
    double largest = 0;
    for (int i = lane; i < rows * Lanes.COUNT; i += Lanes.COUNT) {
      if (weights[i] != 0) {
        largest = Math.max(largest, Math.sqrt(weights[i]) * Math.abs(values[i] - centre[column]));
      }
    }
    int scale = Math.getExponent(largest);
    double perUnit = Math.scalb(1.0, -scale);
    moments[lane] = 0;
    moments[Lanes.COUNT + lane] = 0;
    for (int i = lane; i < rows * Lanes.COUNT; i += Lanes.COUNT) {
      double offset = weights[i] == 0 ? 0 : (values[i] - centre[column]) * perUnit;
      moments[lane] += weights[i] * offset;
      moments[Lanes.COUNT + lane] += weights[i] * offset * offset;
    }
    return scale;
  }
}
