package isst.tempering;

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
  public final double[] energySlope = Lanes.rows(1);

  /** The row of ∂W/∂s, for each observable. */
  public final double[][] slopes;

  private final double[] energy = Lanes.rows(1);
  private final double[][] observables;
  private final double[] point;
  private final Stencil[] stencils = new Stencil[Lanes.COUNT];
  private final boolean[] inside = new boolean[Lanes.COUNT];
  private final double[] betas;
  private final List<Knots> grid;

  /** By spline, and then by node, so that the inner loops run along memory. */
  private final double[][] coefficients;

  private final double[] scratch;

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
  public WindowPotential(Mixture mixture, WindowWeights weights) {
    int nodes = mixture.betas().length;
    int axes = weights.grid().size();
    betas = mixture.betas();
    grid = weights.grid();
    slopes = new double[axes][Lanes.COUNT];
    observables = new double[axes][Lanes.COUNT];
    point = new double[axes];
    Arrays.setAll(stencils, lane -> new Stencil(weights.grid()));
    coefficients = new double[weights.splines()][];
    Arrays.setAll(
        coefficients, j -> weights.byNode().stream().mapToDouble(own -> own[j]).toArray());
    scratch = new double[nodes];
    plain = new LaneArray(nodes);
    windowed = new LaneArray(nodes);
    LaneArray betaRows = LaneArray.of(betas);
    LaneArray logCoefficients = LaneArray.of(mixture.logCoefficients());
    pipeline =
        new Pipeline(
            this::weighWindows,
            () -> plain.setProduct(betaRows, energy),
            () -> plain.setDifference(logCoefficients, plain),
            () -> windowed.setSum(windowed, plain),
            LogSpace.normalise(plain.values, logPlain, nodes),
            LogSpace.normalise(windowed.values, logWindowed, nodes),
            this::pairSums,
            LogSpace.normalise(both.values, logTotal, 2),
            this::differentiate);
  }

  /** The row in which to put an observable's values, before {@link #evaluate}. */
  public double[] observable(int axis) {
    return observables[axis];
  }

  /**
   * Works out W and its derivatives for the first so many walkers, from a row of their energies.
   */
  public void evaluate(double[] energies, int count) {
    walkers = count;
    System.arraycopy(energies, 0, energy, 0, Lanes.COUNT);
    pipeline.run();
  }

  /** −log S(V, s) at one walker, with V and each s, and its derivative along each of those. */
  public record Reading(double value, double[] point, double[] slopes) {}

  /** Returns what the last evaluation gave for a walker. */
  public Reading reading(int lane) {
    double[] derivatives = column(energySlope, slopes, lane);
    for (int node = 0; node < betas.length; node++) {
      derivatives[0] += betas[node] * plain.get(node, lane);
    }
    return new Reading(
        value[lane] - logPlain[lane], column(energy, observables, lane), derivatives);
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
    for (int lane = 0; lane < walkers; lane++) {
      Stencil stencil = stencils[lane];
      for (int k = 0; k < point.length; k++) {
        point[k] = observables[k][lane];
      }
      stencil.moveTo(point);
      double wall = stencil.wall();
      inside[lane] = wall < HIGHEST_WALL && Math.abs(energy[lane]) < Model.FORBIDDEN;
      Arrays.fill(scratch, inside[lane] ? -wall : 0);
      for (int n = 0; n < stencil.indices.length && inside[lane]; n++) {
        double[] byNode = coefficients[stencil.indices[n]];
        double spline = stencil.values[n];
        for (int node = 0; node < scratch.length; node++) {
          scratch[node] += spline * byNode[node];
        }
      }
      windowed.setLane(lane, scratch);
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
    Lanes.get(windowed.values, lane, scratch);
    double shift = 0;
    for (int node = 0; node < betas.length; node++) {
      shift += betas[node] * (scratch[node] - plain.get(node, lane));
    }
    energySlope[lane] = share * shift;
    for (int n = 0; n < stencil.indices.length; n++) {
      double[] byNode = coefficients[stencil.indices[n]];
      double mean = 0;
      for (int node = 0; node < scratch.length; node++) {
        mean += scratch[node] * byNode[node];
      }
      for (int k = 0; k < slopes.length; k++) {
        slopes[k][lane] -= share * mean * stencil.slopes[k][n];
      }
    }
    for (int k = 0; k < slopes.length; k++) {
      slopes[k][lane] += share * stencil.wallSlope(k);
    }
  }
}
