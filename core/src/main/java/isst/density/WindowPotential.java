package isst.density;

import isst.model.Model;
import isst.simd.LaneArray;
import isst.simd.Lanes;
import isst.simd.LogSpace;
import isst.simd.Pipeline;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * What the windows add to the potential of plain tempering, at each walker of a batch:
 *
 * <pre>
 * W(V, s) = −log [S(V, s) / S(V)]
 * </pre>
 *
 * <p>{@link WindowWeights} defines S(V, s). Where V or s is not finite, W is zero. Not thread-safe.
 */
public final class WindowPotential {
  /**
   * Above a wall this high, in kT, the windows are ignored: they have no weight, and their splines
   * could overflow.
   */
  private static final double MAX_WALL = 1e12;

  /** The row of the windows' potential W, in kT. */
  public final double[] value = Lanes.rows(1);

  /** The row of the potential's derivative with respect to the energy, ∂W/∂V. */
  final double[] energySlope = Lanes.rows(1);

  /** For each observable s, the row of the potential's derivative ∂W/∂s. */
  final double[][] slopes;

  /** The rows of V, and of each observable s, at the last evaluation. */
  private final double[] energy = Lanes.rows(1);

  private final double[][] measured;

  private final double[] point;
  private final Stencil[] stencils = new Stencil[Lanes.COUNT];
  private final boolean[] inside = new boolean[Lanes.COUNT];
  private final double[] betas;
  private final List<Knots> grid;

  /**
   * The spline coefficients, by spline and then by node, so that inner loops read contiguous
   * memory.
   */
  private final double[][] coefficients;

  /**
   * Each node's log term in the unbiased sum S(V), and in the windows' sum. Both are then
   * normalised in place to shares.
   */
  private final LaneArray plain;

  private final LaneArray windowed;

  /**
   * The logarithms of the unbiased sum and the windows' sum, then normalised in place to shares.
   */
  private final LaneArray both = new LaneArray(2);

  private final double[] logPlain = Lanes.rows(1);
  private final double[] logWindowed = Lanes.rows(1);
  private final double[] logTotal = Lanes.rows(1);
  private final Pipeline pipeline;
  private int walkers;

  /** Creates the potential W for the windows' weights, beside the ladder's sum Σ B ω exp(−βV). */
  WindowPotential(Mixture mixture, WindowWeights weights) {
    int nodes = mixture.betas().length;
    int axes = weights.grid().size();
    betas = mixture.betas();
    grid = weights.grid();
    slopes = new double[axes][Lanes.COUNT];

    measured = new double[axes][Lanes.COUNT];
    point = new double[axes];
    Arrays.setAll(stencils, lane -> new Stencil(weights.grid()));
    coefficients = new double[weights.splines()][];
    Arrays.setAll(
        coefficients, j -> weights.byNode().stream().mapToDouble(own -> own[j]).toArray());
    plain = new LaneArray(nodes);
    windowed = new LaneArray(nodes);

    LaneArray logCoefficients = LaneArray.of(mixture.logCoefficients());
    pipeline =
        new Pipeline(
            this::weighWindows,
            LadderTerm.kernel(betas, logCoefficients, energy, null, plain),
            () -> windowed.setSum(windowed, plain),
            normalise(plain, logPlain),
            normalise(windowed, logWindowed),
            this::pairSums,
            normalise(both, logTotal),
            this::differentiate);
  }

  private Runnable normalise(LaneArray terms, double[] logSum) {
    Runnable all = LogSpace.normalise(terms.values, logSum, terms.rows);
    Runnable first = LogSpace.normaliseFirst(terms.values, logSum, terms.rows);
    return () -> (walkers == 1 ? first : all).run();
  }

  /** The row in which to put an observable's values, before {@link #evaluate}. */
  double[] observable(int axis) {
    return measured[axis];
  }

  /** Computes the potential and its derivatives for the first {@code count} walkers. */
  void evaluate(double[] energies, int count) {
    walkers = count;
    System.arraycopy(energies, 0, energy, 0, Lanes.COUNT);
    pipeline.run();
  }

  /** Whether the potential depends on V. With a single node it depends only on the observables. */
  boolean dependsOnEnergy() {
    return betas.length > 1;
  }

  /**
   * The total tempered potential of one walker, −log S(V, s), with its derivatives.
   *
   * @param point the energy V, and then each observable s
   * @param slopes the derivative along each element of {@code point}
   * @param beyond whether the walker is outside the windows' range, where the wall acts
   */
  public record Reading(double value, double[] point, double[] slopes, boolean beyond) {}

  /** Returns what the last evaluation gave for a walker. */
  public Reading reading(int lane) {
    double[] derivatives = column(energySlope, slopes, lane);
    for (int node = 0; node < betas.length; node++) {
      derivatives[0] += betas[node] * plain.get(node, lane);
    }
    return new Reading(
        value[lane] - logPlain[lane],
        column(energy, measured, lane),
        derivatives,
        stencils[lane].wall() > 0);
  }

  private static double[] column(double[] first, double[][] others, int lane) {
    return Stream.concat(Stream.of(first), Stream.of(others))
        .mapToDouble(row -> row[lane])
        .toArray();
  }

  /** Returns the change in potential over a step minus its trapezoid-rule estimate, in kT. */
  public double errorBetween(Reading from, Reading to) {
    double error = to.value - from.value;
    for (int k = 0; k < from.point.length; k++) {
      double move = to.point[k] - from.point[k];
      error -=
          (from.slopes[k] + to.slopes[k]) / 2 * (k == 0 ? move : grid.get(k - 1).shortest(move));
    }
    return error;
  }

  /**
   * Writes each node's log bias, which is its spline surface minus the wall, to {@code windowed}.
   */
  private void weighWindows() {
    windowed.fill(0);
    for (int lane = 0; lane < walkers; lane++) {
      Stencil stencil = stencils[lane];
      for (int k = 0; k < point.length; k++) {
        point[k] = measured[k][lane];
      }
      stencil.moveTo(point);
      double wall = stencil.wall();
      inside[lane] = wall < MAX_WALL && Math.abs(energy[lane]) < Model.FORBIDDEN;
      for (int n = 0; n < stencil.indices.length && inside[lane]; n += Knots.ORDER) {
        addSplines(lane, n, n == 0 ? -wall : 0);
      }
    }
  }

  /**
   * Adds {@code constant} and the walker's splines n to n + 2 to each node's row of {@code
   * windowed}.
   */
  private void addSplines(int lane, int n, double constant) {
    Stencil stencil = stencils[lane];
    double[] a = coefficients[stencil.indices[n]];
    double[] b = coefficients[stencil.indices[n + 1]];
    double[] c = coefficients[stencil.indices[n + 2]];
    double onA = stencil.values[n];
    double onB = stencil.values[n + 1];
    double onC = stencil.values[n + 2];
    for (int node = 0; node < a.length; node++) {
      double before = windowed.get(node, lane) + constant;
      windowed.set(node, lane, before + onA * a[node] + onB * b[node] + onC * c[node]);
    }
  }

  /** Writes the two log sums relative to the unbiased one, so that no large numbers cancel. */
  private void pairSums() {
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      both.set(0, lane, 0);
      both.set(1, lane, logWindowed[lane] - logPlain[lane]);
    }
  }

  private void differentiate() {
    for (int lane = 0; lane < walkers; lane++) {
      double share = inside[lane] ? both.get(1, lane) : 0;
      value[lane] = inside[lane] ? -logTotal[lane] : 0;
      energySlope[lane] = 0;
      for (double[] slope : slopes) {
        slope[lane] = 0;
      }
      if (share > 0) {
        differentiate(lane, share);
      }
    }
  }

  /**
   * Computes a walker's derivatives: means over the nodes, times the windows' share of the density.
   */
  private void differentiate(int lane, double share) {
    Stencil stencil = stencils[lane];
    double shift = 0;
    for (int node = 0; node < betas.length; node++) {
      shift += betas[node] * (windowed.get(node, lane) - plain.get(node, lane));
    }
    energySlope[lane] = share * shift;
    for (int n = 0; n < stencil.indices.length; n += Knots.ORDER) {
      differentiateSplines(lane, n, share);
    }
    for (int k = 0; k < slopes.length; k++) {
      slopes[k][lane] += share * stencil.wallSlope(k);
    }
  }

  /** Handles splines n to n + 2 in one loop, so that the CPU can overlap their independent sums. */
  private void differentiateSplines(int lane, int n, double share) {
    Stencil stencil = stencils[lane];
    double[] a = coefficients[stencil.indices[n]];
    double[] b = coefficients[stencil.indices[n + 1]];
    double[] c = coefficients[stencil.indices[n + 2]];
    double meanA = 0;
    double meanB = 0;
    double meanC = 0;
    for (int node = 0; node < a.length; node++) {
      double weight = windowed.get(node, lane);
      meanA += weight * a[node];
      meanB += weight * b[node];
      meanC += weight * c[node];
    }
    for (int k = 0; k < slopes.length; k++) {
      slopes[k][lane] -= share * meanA * stencil.slopes[k][n];
      slopes[k][lane] -= share * meanB * stencil.slopes[k][n + 1];
      slopes[k][lane] -= share * meanC * stencil.slopes[k][n + 2];
    }
  }
}
