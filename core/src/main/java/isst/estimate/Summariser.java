package isst.estimate;

import isst.model.Batch;
import isst.simd.LaneArray;
import java.util.List;

/**
 * Adds a weighted chunk of samples to the quantile sketches and the draws. Not thread-safe.
 *
 * <p>Putting every sample in every sketch would cost more than the sampling. So systematic
 * resampling picks a few samples from each walker's chunk, and they carry the chunk's whole weight.
 */
final class Summariser {
  /**
   * The samples picked from each walker's chunk: more at the coldest reported β than at the others.
   */
  private static final int COLDEST_PICKS = 32;

  private static final int WARMER_PICKS = 2;

  private final SumIndex index;
  private final Observation.Summaries summaries;
  private final double[] centre;
  private final WeightedChunk chunk;

  /** For each sample picked: its row and lane in the chunk, and its weight. */
  private final int[] pickedRows = new int[COLDEST_PICKS * Batch.size()];

  private final int[] pickedLanes = new int[pickedRows.length];
  private final double[] pickedWeights = new double[pickedRows.length];
  private int picks;

  /**
   * The arrays in which {@link Accumulator} leaves a chunk after reweighting it to one target.
   *
   * @param columns the values of each column, with a row for each observation
   * @param total for each lane, the sum of its weights
   * @param exponents for each lane, the power of two by which its weights are to be multiplied
   */
  record WeightedChunk(
      List<LaneArray> columns, LaneArray weights, double[] total, long[] exponents) {}

  /** The walkers and observations of a chunk. */
  record Span(int firstWalker, int walkers, long firstObservation, int observations) {}

  Summariser(SumIndex index, Observation.Summaries wanted, double[] centre, WeightedChunk chunk) {
    this.index = index;
    summaries = wanted;
    this.centre = centre;
    this.chunk = chunk;
  }

  void add(Sums sums, int reported, Span span) {
    boolean coldest = index.reported(reported) == index.coldest();
    picks = 0;
    for (int lane = 0; lane < span.walkers; lane++) {
      if (chunk.total[lane] > 0) {
        pick(lane, span, coldest ? COLDEST_PICKS : WARMER_PICKS);
        // Draws with elements are made as the samples arrive, since elements are not buffered.
        if (coldest && summaries.draws() > 0 && index.observation().elements().isEmpty()) {
          offerDraws(sums.draws(), lane, span);
        }
      }
    }
    if (picks > 0) {
      List<QuantileSketch> sketches = sums.marginals().open(index, reported, centre);
      for (int column = 0; column < sketches.size(); column++) {
        addPicks(sketches.get(column), chunk.columns.get(column));
      }
    }
  }

  private void pick(int lane, Span span, int wanted) {
    double share = chunk.total[lane] / wanted;
    // Complement the observation number, so that the offset is independent of the priorities.
    double offset = summaries.uniform(span.firstWalker + lane, ~span.firstObservation);
    double passed = 0;
    int made = 0;
    for (int row = 0; row < span.observations && made < wanted; row++) {
      passed += chunk.weights.get(row, lane);
      int before = made;
      while (made < wanted && (made + offset) * share <= passed) {
        made++;
      }
      if (made > before) {
        pickedRows[picks] = row;
        pickedLanes[picks] = lane;
        pickedWeights[picks++] = (made - before) * share;
      }
    }
  }

  private void addPicks(QuantileSketch sketch, LaneArray values) {
    for (int k = 0; k < picks; k++) {
      int lane = pickedLanes[k];
      sketch.add(values.get(pickedRows[k], lane), pickedWeights[k], chunk.exponents[lane]);
    }
  }

  private void offerDraws(PrioritySample draws, int lane, Span span) {
    int walker = span.firstWalker + lane;
    double logScale = ExactSums.logOf(chunk.exponents[lane]);
    // This cheap test saves two logarithms for most samples. The cut-off is halved so that rounding
    // cannot reject a sample that the exact test would keep.
    double cutOff = StrictMath.exp(draws.logThreshold() - logScale) / 2;
    for (int row = 0; row < span.observations; row++) {
      double weight = chunk.weights.get(row, lane);
      long observation = span.firstObservation + row;
      double priority = weight / summaries.uniform(walker, observation);
      if (priority > cutOff && (observation + 1) % summaries.stride() == 0) {
        double logPriority = logScale + StrictMath.log(priority);
        if (logPriority >= draws.logThreshold()) {
          double logWeight = logScale + StrictMath.log(weight);
          draws.add(
              new PrioritySample.Entry(
                  walker, observation, logWeight, logPriority, valuesAt(row, lane)));
        }
      }
    }
  }

  private double[] valuesAt(int row, int lane) {
    return chunk.columns.stream().mapToDouble(column -> column.get(row, lane)).toArray();
  }
}
