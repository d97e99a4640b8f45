package isst.density;

import java.util.List;

/**
 * The splines that are nonzero at one point of a grid of windows. With two observables each spline
 * is a product of one per axis, and the second axis's index varies fastest. Not thread-safe.
 */
public final class Stencil {
  /** The indices of the nonzero splines. */
  public final int[] indices;

  /** The values of the nonzero splines, which add up to one. */
  public final double[] values;

  /** The derivatives of the nonzero splines along each observable. */
  final double[][] slopes;

  /**
   * For each observable, the point's position in intervals from the first edge: see {@link Knots}.
   */
  public final double[] places;

  private final Knots[] axes;
  private final double[][] axisValues;
  private final double[][] axisSlopes;
  private final int[] firsts;

  /** Creates a stencil for a grid. */
  public Stencil(List<Knots> grid) {
    axes = grid.toArray(Knots[]::new);
    int size = axes.length == 1 ? Knots.ORDER : Knots.ORDER * Knots.ORDER;
    indices = new int[size];
    values = new double[size];
    slopes = new double[axes.length][size];
    places = new double[axes.length];
    axisValues = new double[axes.length][Knots.ORDER];
    axisSlopes = new double[axes.length][Knots.ORDER];
    firsts = new int[axes.length];
  }

  /** Moves to the point where the observables have these values. */
  public void moveTo(double[] observables) {
    for (int k = 0; k < axes.length; k++) {
      places[k] = axes[k].placeOf(observables[k]);
      firsts[k] = axes[k].splinesAt(places[k], axisValues[k], axisSlopes[k]);
    }
    if (axes.length == 1) {
      for (int a = 0; a < Knots.ORDER; a++) {
        indices[a] = index(0, a);
        values[a] = axisValues[0][a];
        slopes[0][a] = axisSlopes[0][a];
      }
      return;
    }
    for (int n = 0; n < values.length; n++) {
      int a = n / Knots.ORDER;
      int b = n % Knots.ORDER;
      indices[n] = index(0, a) * axes[1].splines() + index(1, b);
      values[n] = axisValues[0][a] * axisValues[1][b];
      slopes[0][n] = axisSlopes[0][a] * axisValues[1][b];
      slopes[1][n] = axisValues[0][a] * axisSlopes[1][b];
    }
  }

  private int index(int axis, int offset) {
    int index = firsts[axis] + offset;
    return index < axes[axis].splines() ? index : index - axes[axis].splines();
  }

  /** Returns the value here of the surface with these coefficients. */
  public double of(double[] coefficients) {
    double sum = 0;
    for (int n = 0; n < values.length; n++) {
      sum += values[n] * coefficients[indices[n]];
    }
    return sum;
  }

  /** Returns the restraining wall in kT: d² + d⁴ per axis, where d is {@link Knots#beyond}. */
  public double wall() {
    double wall = 0;
    for (int k = 0; k < axes.length; k++) {
      double d = axes[k].beyond(places[k]);
      wall += d * d * (1 + d * d);
    }
    return wall;
  }

  /** Returns the wall's derivative along an observable. */
  double wallSlope(int axis) {
    Knots knots = axes[axis];
    double d = knots.beyond(places[axis]);
    return 2 * d * (1 + 2 * d * d) / knots.width(knots.intervalAt(places[axis])) / knots.wallUnit();
  }
}
