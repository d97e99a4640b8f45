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
 * <p>{@link WindowWeights} defines S(V, s). Where V or s is not finite, W is zero. For one thread.
 */
public final class WindowPotential {
  /**
   * A wall this high, in kT, leaves the windows no weight. Beyond it their splines could overflow.
   */
  private static final double HIGHEST_WALL = 1e12;

  /** The row of W. */
  public final double[] value = Lanes.rows(1);

  /** The row of ∂W/∂V. */
  final double[] energySlope = Lanes.rows(1);

  /** The row of ∂W/∂s, for each observable. */
  final double[][] slopes;

  /** The rows of V, and of each observable s, at the last evaluation. */
  private final double[] energy = Lanes.rows(1);

  private final double[][] measured;

  private final double[] point;
  private final Stencil[] stencils = new Stencil[Lanes.COUNT];
  private final boolean[] inside = new boolean[Lanes.COUNT];
  private final double[] betas;
  private final List<Knots> grid;

  /** By spline, and then by node, so that the inner loops run along memory. */
  private final double[][] coefficients;

  /** Each node's term of S(V), and of the windows' part of S(V, s). Then their shares of each. */
  private final LaneArray plain;

  private final LaneArray windowed;

  /** The logarithms of those two sums. Then their shares of S(V, s). */
  private final LaneArray both = new LaneArray(2);

  private final double[] logPlain = Lanes.rows(1);
  private final double[] logWindowed = Lanes.rows(1);
  private final double[] logTotal = Lanes.rows(1);
  private final Pipeline pipeline;
  private int walkers;

  /** Creates the potential of some windows, over the mixture S(V). */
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

  /** Works out W and its derivatives for the first {@code count} walkers, at these energies. */
  void evaluate(double[] energies, int count) {
    walkers = count;
    System.arraycopy(energies, 0, energy, 0, Lanes.COUNT);
    pipeline.run();
  }

  /** At one temperature, W is a function of s alone. */
  boolean dependsOnEnergy() {
    return betas.length > 1;
  }

  /**
   * −log S(V, s) at one walker, with V and each s, and its derivative along each of those.
   *
   * @param beyond whether it is outside the range, on the wall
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

  /** Returns how far the trapezoid rule is from the change in log S over a step, in kT. */
  public double errorBetween(Reading from, Reading to) {
    double error = to.value - from.value;
    for (int k = 0; k < from.point.length; k++) {
      double move = to.point[k] - from.point[k];
      error -=
          (from.slopes[k] + to.slopes[k]) / 2 * (k == 0 ? move : grid.get(k - 1).shortest(move));
    }
    return error;
  }

  /** Writes g − wall at each node. */
  private void weighWindows() {
    windowed.fill(0);
    for (int lane = 0; lane < walkers; lane++) {
      Stencil stencil = stencils[lane];
      for (int k = 0; k < point.length; k++) {
        point[k] = measured[k][lane];
      }
      stencil.moveTo(point);
      double wall = stencil.wall();
      inside[lane] = wall < HIGHEST_WALL && Math.abs(energy[lane]) < Model.FORBIDDEN;
      for (int n = 0; n < stencil.indices.length && inside[lane]; n += Knots.ORDER) {
        addSplines(lane, n, n == 0 ? -wall : 0);
      }
    }
  }

  /** Adds a constant and three of a walker's splines, from the nth on, at each node. */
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

  /** Both relative to S(V), so that no large numbers cancel in W. */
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

  /** Each derivative is a mean over the nodes, times the windows' share of S(V, s). */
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

  /** Takes three splines from the nth on in one loop, so that their sums do not wait in turn. */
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
