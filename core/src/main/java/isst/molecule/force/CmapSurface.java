package isst.molecule.force;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.interpolation.SplineInterpolator;

/**
 * A correction map, interpolated as in GROMACS and CHARMM: by bicubic patches, with the slopes at
 * their corners taken from natural splines through two periods of the grid.
 */
public final class CmapSurface {
  private final int size;

  /**
   * For each cell, the coefficient of tᵖuᵠ at 4p + q, where t (along φ) and u (along ψ) run from 0
   * to 1 across the cell.
   */
  private final double[][][] patches;

  CmapSurface(double[][] grid) {
    size = grid.length;
    // Interpolation is linear in the data: fit along ψ, and then fit each coefficient along φ.
    double[][][] alongPsi = Arrays.stream(grid).map(CmapSurface::cubics).toArray(double[][][]::new);
    patches = new double[size][size][16];
    for (int b = 0; b < size; b++) {
      for (int q = 0; q < 4; q++) {
        double[] column = new double[size];
        for (int a = 0; a < size; a++) {
          column[a] = alongPsi[a][b][q];
        }
        double[][] alongPhi = cubics(column);
        for (int a = 0; a < size; a++) {
          for (int p = 0; p < 4; p++) {
            patches[a][b][4 * p + q] = alongPhi[a][p];
          }
        }
      }
    }
  }

  /** Returns V at any two angles, and writes ∂V/∂φ and ∂V/∂ψ to {@code slopes}. */
  public double energy(double phi, double psi, double[] slopes) {
    double cellsPerRadian = size / (2 * Math.PI);
    double x = (phi + Math.PI) * cellsPerRadian;
    double y = (psi + Math.PI) * cellsPerRadian;
    int a = (int) Math.floor(x);
    int b = (int) Math.floor(y);
    double t = x - a;
    double u = y - b;
    double[] c = patches[Math.floorMod(a, size)][Math.floorMod(b, size)];
    double energy = 0;
    double byT = 0;
    double byU = 0;
    for (int p = 12; p >= 0; p -= 4) {
      byT = byT * t + energy;
      energy = energy * t + ((c[p + 3] * u + c[p + 2]) * u + c[p + 1]) * u + c[p];
      byU = byU * t + (3 * c[p + 3] * u + 2 * c[p + 2]) * u + c[p + 1];
    }
    slopes[0] = byT * cellsPerRadian;
    slopes[1] = byU * cellsPerRadian;
    return energy;
  }

  /** Returns the coefficients of the cubic on each interval of a periodic sequence. */
  private static double[][] cubics(double[] values) {
    int n = values.length;
    double[] knots = IntStream.range(0, Math.max(3, 2 * n)).mapToDouble(k -> k - n / 2).toArray();
    double[] repeated = Arrays.stream(knots).map(k -> values[Math.floorMod((int) k, n)]).toArray();
    UnivariateFunction slope = new SplineInterpolator().interpolate(knots, repeated).derivative();
    double[][] cubics = new double[n][];
    for (int k = 0; k < n; k++) {
      double rise = values[(k + 1) % n] - values[k];
      double left = slope.value(k);
      double right = slope.value((k + 1) % n);
      cubics[k] =
          new double[] {values[k], left, 3 * rise - 2 * left - right, left + right - 2 * rise};
    }
    return cubics;
  }
}
