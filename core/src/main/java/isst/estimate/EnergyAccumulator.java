package isst.estimate;

import isst.simd.Lanes;
import isst.simd.Pipeline;
import isst.simd.VectorMath;

/** Adds a chunk's samples to the histogram of energies, each with its 1/S. For one thread. */
final class EnergyAccumulator {
  private final EnergyAxis axis;
  private final double[] energies;
  private final double[] logMixtures;

  // 1/S = mantissa · 2^exponent. Each sample has its own exponent, as 1/S may span e^1000 or more.
  private final double[] mantissas;
  private final long[] exponents;

  private final Pipeline invert;
  private int length;

  /** Reads two lane arrays of a chunk. The centre is that of the energy. */
  EnergyAccumulator(SumIndex index, double centre, double[] energies, double[] logMixtures) {
    axis = EnergyAxis.of(index, centre);
    this.energies = energies;
    this.logMixtures = logMixtures;
    mantissas = new double[energies.length];
    exponents = new long[energies.length];
    // Format 1 had these sums where S varies. They keep its exp, so that stored runs keep their
    // bits.
    invert = new Pipeline(this::splitLogs, index.frozen() ? this::vectorExp : this::scalarExp);
  }

  /** Turns to a chunk of so many observations. */
  void begin(int observations) {
    length = observations * Lanes.COUNT;
    invert.run();
  }

  private void splitLogs() {
    for (int i = 0; i < length; i++) {
      exponents[i] = ExactSums.exponentFor(-logMixtures[i]);
      mantissas[i] = -logMixtures[i] - ExactSums.logOf(exponents[i]);
    }
  }

  private void vectorExp() {
    VectorMath.exp(mantissas, mantissas, length);
  }

  private void scalarExp() {
    for (int i = 0; i < length; i++) {
      mantissas[i] = StrictMath.exp(mantissas[i]);
    }
  }

  /** Adds one walker's samples. */
  void add(EnergyCounts counts, int lane, int group, int block) {
    for (int i = lane; i < length; i += Lanes.COUNT) {
      if (axis.holds(energies[i])) {
        ExactSums row = counts.row(axis.coordinateOf(energies[i]), group, block);
        row.add(EnergyCounts.COUNT, 1);
        row.add(EnergyCounts.INVERSE_MIXTURE, mantissas[i], exponents[i]);
      }
    }
  }
}
