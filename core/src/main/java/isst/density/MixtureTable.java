package isst.density;

import isst.simd.VectorMath;
import java.util.Arrays;

/**
 * Interpolates the mixture's log S(V), and β̂(V) = −d log S/dV, from a table. Not thread-safe.
 *
 * <p>In each cell of a fixed grid, log S is a quintic that matches value, slope and curvature at
 * both edges. It is accurate to 10⁻⁹, and β̂ is the quintic's own slope, so the force and the
 * estimator use exactly the same S. Cells are computed on first use and kept in a direct-mapped
 * cache. A cell depends only on its index, so the cache never affects the results.
 */
public final class MixtureTable {
  private static final int CELLS = 1 << 13;

  /** A cell is its index, then six coefficients, padded to a cache line. */
  private static final int STRIDE = 8;

  private final Mixture mixture;
  private final double cellsPerEnergy;
  private final double[] cells = new double[CELLS * STRIDE];
  private final double[] shares;

  public MixtureTable(Mixture mixture) {
    this.mixture = mixture;
    double[] betas = mixture.betas();
    // S has no feature narrower than 1/(range of β). A power of two keeps the grid exact.
    cellsPerEnergy = Math.scalb(8.0, Math.getExponent(betas[betas.length - 1] - betas[0]));
    shares = new double[betas.length];
    Arrays.fill(cells, Double.NaN);
  }

  /** Writes log S at each energy. */
  public void logDensities(double[] energies, double[] out) {
    for (int i = 0; i < energies.length; i++) {
      out[i] = logDensity(energies[i]);
    }
  }

  double logDensity(double energy) {
    double x = energy * cellsPerEnergy;
    int at = cell(x);
    double t = x - cells[at];
    double sum = cells[at + 6];
    for (int k = 5; k >= 1; k--) {
      sum = Math.fma(sum, t, cells[at + k]);
    }
    return sum;
  }

  /** Returns β̂(V), the mean of β over the nodes' shares of S. */
  public double meanBeta(double energy) {
    double x = energy * cellsPerEnergy;
    int at = cell(x);
    double t = x - cells[at];
    double slope = Math.fma(5 * cells[at + 6], t, 4 * cells[at + 5]);
    slope = Math.fma(slope, t, 3 * cells[at + 4]);
    slope = Math.fma(slope, t, 2 * cells[at + 3]);
    return -cellsPerEnergy * Math.fma(slope, t, cells[at + 2]);
  }

  /**
   * Returns the array offset of the cell that holds {@code x}, an energy in cell widths. Fills the
   * cell on a miss.
   */
  private int cell(double x) {
    // Not Math.floor: on JDK 17 its instruction makes each lane wait for the one before.
    double rounded = (x - 0.5) + VectorMath.ROUNDER;
    double index = rounded - VectorMath.ROUNDER;
    int at = ((int) Double.doubleToRawLongBits(rounded) & (CELLS - 1)) * STRIDE;
    if (cells[at] != index) {
      compute(index, at);
    }
    return at;
  }

  private void compute(double index, int at) {
    double width = 1 / cellsPerEnergy;
    double[] betas = mixture.betas();
    double logDensity = mixture.shares(index * width, shares);
    double slope = -width * mean();
    double curvature = width * width * variance();

    // Reweight the lower edge's shares to the upper edge, so that no large numbers cancel.
    double sum = 0;
    for (int i = 0; i < betas.length; i++) {
      if (shares[i] > 0) {
        shares[i] *= StrictMath.exp(-width * betas[i] - slope);
        sum += shares[i];
      }
    }
    for (int i = 0; i < betas.length; i++) {
      shares[i] /= sum;
    }
    // Quintic Hermite interpolation: the terms of degree 3 to 5 close these gaps at the far edge.
    double valueGap = StrictMath.log(sum) - curvature / 2;
    double slopeGap = -width * mean() - slope - curvature;
    double curvatureGap = width * width * variance() - curvature;

    cells[at] = index;
    cells[at + 1] = logDensity;
    cells[at + 2] = slope;
    cells[at + 3] = curvature / 2;
    cells[at + 4] = 10 * valueGap - 4 * slopeGap + curvatureGap / 2;
    cells[at + 5] = -15 * valueGap + 7 * slopeGap - curvatureGap;
    cells[at + 6] = 6 * valueGap - 3 * slopeGap + curvatureGap / 2;
  }

  private double mean() {
    double mean = 0;
    for (int i = 0; i < shares.length; i++) {
      mean += shares[i] * mixture.betas()[i];
    }
    return mean;
  }

  private double variance() {
    double mean = mean();
    double variance = 0;
    for (int i = 0; i < shares.length; i++) {
      double deviation = mixture.betas()[i] - mean;
      variance += shares[i] * deviation * deviation;
    }
    return variance;
  }
}
