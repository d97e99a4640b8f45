package isst.estimate;

import isst.model.Batch;
import isst.simd.LaneArray;
import isst.simd.Pipeline;
import isst.simd.VectorMath;

/** Adds a chunk's samples to the histogram of energies, each with its 1/S. For one thread. */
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

  /** Reads two lane arrays of a chunk. The centre is that of the energy. */
  EnergyAccumulator(SumIndex index, double centre, double[] energies, double[] logMixtures) {
    axis = EnergyAxis.of(index, centre);
    this.energies = new LaneArray(energies);
    this.logMixtures = logMixtures;
    mantissas = new LaneArray(this.energies.rows);
    exponents = new LaneArray(this.energies.rows);
    // Format 1 had these sums where S varies. There they keep its exp, and so its bits.
    invert =
        new Pipeline(
            this::splitLogs,
            index.has(SumIndex.Option.FIXED_MIXTURE) ? this::vectorExp : this::scalarExp);
  }

  /** Turns to a chunk of so many observations. */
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
