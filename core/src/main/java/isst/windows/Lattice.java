package isst.windows;

import isst.density.Knots;
import isst.density.Stencil;
import isst.density.WindowWeights;
import isst.fitting.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A grid of windows, cut into finer cells, on which samples are counted and splines are fitted. */
final class Lattice {
  /**
   * The penalty on differences between neighbouring splines. A well-sampled pair of cells has
   * weight 1.
   */
  private static final double STIFFNESS = 0.02;

  private static final double TOLERANCE = 1e-3;
  private static final int MAX_ITERATIONS = 300;

  /** Cells that share a side, each as two indices. */
  final List<int[]> neighbours;

  private final List<Knots> grid;
  private final int cuts;
  private final int[] shape;
  private final int splines;
  private final List<int[]> splineNeighbours;

  /** The nonzero splines at the midpoint of each cell. */
  private final Stencil[] middles;

  Lattice(WindowWeights weights) {
    grid = weights.grid();
    cuts = grid.size() == 1 ? 4 : 2;
    shape = grid.stream().mapToInt(knots -> cuts * knots.intervals()).toArray();
    splines = weights.splines();
    neighbours = neighboursIn(shape);
    splineNeighbours = neighboursIn(grid.stream().mapToInt(Knots::splines).toArray());
    middles = new Stencil[Arrays.stream(shape).reduce(1, Math::multiplyExact)];
    Arrays.setAll(middles, this::middleOf);
  }

  private Stencil middleOf(int cell) {
    double[] point = new double[shape.length];
    for (int k = shape.length - 1, rest = cell; k >= 0; rest /= shape[k--]) {
      point[k] = grid.get(k).valueAt((rest % shape[k] + 0.5) / cuts);
    }
    Stencil stencil = new Stencil(grid);
    stencil.moveTo(point);
    return stencil;
  }

  private List<int[]> neighboursIn(int[] sizes) {
    List<int[]> pairs = new ArrayList<>();
    int count = Arrays.stream(sizes).reduce(1, Math::multiplyExact);
    for (int k = sizes.length - 1, stride = 1; k >= 0; stride *= sizes[k--]) {
      for (int index = 0; index < count; index++) {
        if (index / stride % sizes[k] < sizes[k] - 1) {
          pairs.add(new int[] {index, index + stride});
        } else if (grid.get(k).isClosed()) {
          pairs.add(new int[] {index, index - stride * (sizes[k] - 1)});
        }
      }
    }
    return pairs;
  }

  int cells() {
    return middles.length;
  }

  /**
   * Returns the cell that holds the point to which a {@link Stencil} was last moved, or −1 if that
   * point is outside the windows and the guard intervals at their ends.
   */
  int cellOf(Stencil stencil) {
    int cell = 0;
    for (int k = 0; k < shape.length; k++) {
      double place = stencil.places[k] * cuts;
      if (!(place >= 0 && place <= shape[k])) {
        return -1;
      }
      cell = cell * shape[k] + Math.min(shape[k] - 1, (int) place);
    }
    return cell;
  }

  /**
   * Returns the wall at a cell's midpoint, in kT. It is zero unless the cell is in a guard
   * interval.
   */
  double wallAt(int cell) {
    return middles[cell].wall();
  }

  /** Returns the minimum of a spline surface over the midpoints of the cells inside the windows. */
  double lowestOf(double[] coefficients) {
    return Arrays.stream(middles)
        .filter(middle -> middle.wall() == 0)
        .mapToDouble(middle -> middle.of(coefficients))
        .min()
        .orElseThrow();
  }

  /** Returns the value of the spline with these coefficients at the middle of each cell. */
  double[] valuesOf(double[] coefficients) {
    double[] values = new double[middles.length];
    Arrays.setAll(values, cell -> middles[cell].of(coefficients));
    return values;
  }

  /**
   * Returns the spline coefficients whose differences between {@link #neighbours} best match {@code
   * rises}, by weighted least squares. The surface is flat where the weights are zero, and its mean
   * is arbitrary.
   */
  double[] fit(double[] rises, double[] weights) {
    double[] solution = new double[splines];
    double[] residual = gathered(rises, weights);
    double[] direction = residual.clone();
    double squares = Matrices.dot(residual, residual);
    double enough = TOLERANCE * TOLERANCE * squares;
    // Conjugate gradients, written by hand so that an unconverged result can still be used.
    for (int n = 0; n < MAX_ITERATIONS && squares > enough; n++) {
      double[] image = normalProduct(direction, weights);
      double step = squares / Matrices.dot(direction, image);
      solution = Matrices.plus(solution, step, direction);
      residual = Matrices.plus(residual, -step, image);
      double before = squares;
      squares = Matrices.dot(residual, residual);
      direction = Matrices.plus(residual, squares / before, direction);
    }
    return solution;
  }

  private double[] normalProduct(double[] coefficients, double[] weights) {
    double[] values = valuesOf(coefficients);
    double[] rises = new double[weights.length];
    Arrays.setAll(rises, p -> values[neighbours.get(p)[1]] - values[neighbours.get(p)[0]]);
    double[] product = gathered(rises, weights);
    for (int[] pair : splineNeighbours) {
      double pull = STIFFNESS * (coefficients[pair[1]] - coefficients[pair[0]]);
      product[pair[1]] += pull;
      product[pair[0]] -= pull;
    }
    return product;
  }

  /** The transpose of the map from coefficients to rises, applied to weighted rises. */
  private double[] gathered(double[] rises, double[] weights) {
    double[] byCell = new double[middles.length];
    for (int p = 0; p < rises.length; p++) {
      byCell[neighbours.get(p)[1]] += weights[p] * rises[p];
      byCell[neighbours.get(p)[0]] -= weights[p] * rises[p];
    }
    double[] bySpline = new double[splines];
    for (int cell = 0; cell < byCell.length; cell++) {
      Stencil stencil = middles[cell];
      for (int n = 0; n < stencil.indices.length; n++) {
        bySpline[stencil.indices[n]] += byCell[cell] * stencil.values[n];
      }
    }
    return bySpline;
  }
}
