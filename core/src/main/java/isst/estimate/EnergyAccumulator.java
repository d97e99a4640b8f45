package isst.estimate;

import isst.model.Batch;
import isst.simd.LaneArray;
import isst.simd.Pipeline;
import isst.simd.VectorMath;

/** Adds a chunk's samples to the energy histogram, as counts and as 1/S(V). Not thread-safe. */
final class EnergyAccumulator {
  private final EnergyAxis axis;
  private final LaneArray energies;
  private final double[] logMixtures;

  // 1/S = mantissa · 2^exponent. Each sample has its own exponent, as 1/S may span e^1000 or more.
  private final LaneArray mantissas;
  private final LaneArray exponents;

  private final Pipeline invert;
  private int observations;
  private int samples;

  /**
   * Creates an accumulator that reads a chunk's lane arrays. {@code centre} is the energy's centre.
   */
  EnergyAccumulator(SumIndex index, double centre, double[] energies, double[] logMixtures) {
    axis = EnergyAxis.of(index, centre);
    this.energies = new LaneArray(energies);
    this.logMixtures = logMixtures;
    mantissas = new LaneArray(this.energies.rows);
    exponents = new LaneArray(this.energies.rows);
    // Format 1 stored Σ 1/S for a varying mixture, using the scalar exp. Keep that exp there, so
    // that such runs still give the same bits.
    invert =
        new Pipeline(
            this::splitLogs,
            index.has(SumIndex.Option.FIXED_MIXTURE) ? this::vectorExp : this::scalarExp);
  }

  /** Starts on a new chunk, and computes 1/S(V) for each of its samples. */
  void begin(int observations) {
    this.observations = observations;
    samples = observations * Batch.size();
    invert.run();
  }

  private void splitLogs() {
    for (int i = 0; i < samples; i++) {
      long exponent = ExactSums.exponentFor(-logMixtures[i]);
      exponents.values[i] = (double) exponent;
      mantissas.values[i] = -logMixtures[i] - ExactSums.logOf(exponent);
    }
  }

  private void vectorExp() {
    VectorMath.exp(mantissas.values, mantissas.values, samples);
  }

  private void scalarExp() {
    for (int i = 0; i < samples; i++) {
      mantissas.values[i] = StrictMath.exp(mantissas.values[i]);
    }
  }

  /** Adds one walker's samples. */
  void add(EnergyCounts counts, int lane, int group, int block) {
    for (int n = 0; n < observations; n++) {
      double energy = energies.get(n, lane);
      if (axis.holds(energy)) {
        ExactSums row = counts.row(axis.coordinateOf(energy), group, block);
        row.add(EnergyCounts.COUNT, 1);
        row.add(
            EnergyCounts.INVERSE_MIXTURE, mantissas.get(n, lane), (long) exponents.get(n, lane));
      }
    }
  }
}
