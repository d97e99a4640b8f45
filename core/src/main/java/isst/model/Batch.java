package isst.model;

import isst.simd.Lanes;

/**
 * One walker per lane. Every array is a lane array: see {@link Lanes}.
 *
 * <p>Lanes from {@link #walkers} on are idle. They start from a valid position, but may come to
 * hold anything, and their results are ignored.
 */
public final class Batch {
  /** The number of coordinates, which is the number of rows in the arrays of coordinates. */
  public final int dimension;

  /** The coordinates q. */
  public final double[] position;

  /** The velocities, which lag the positions by half a kick. */
  public final double[] velocity;

  /** V at the position: one row. */
  public final double[] energy = Lanes.rows(1);

  /** The gradient of V at the position. */
  public final double[] gradient;

  /** The untempered part U at the position: one row. Zero if the model has none. */
  public final double[] untemperedEnergy = Lanes.rows(1);

  /** The gradient of the untempered part U at the position. Zero if the model has none. */
  public final double[] untemperedGradient;

  /** How many lanes are in use. */
  public int walkers = Lanes.COUNT;

  /** Creates a batch at rest at the origin. */
  public Batch(int dimension) {
    this.dimension = dimension;
    position = Lanes.rows(dimension);
    velocity = Lanes.rows(dimension);
    gradient = Lanes.rows(dimension);
    untemperedGradient = Lanes.rows(dimension);
  }

  /** Puts every lane at one position. */
  public void fill(double[] coordinates) {
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      Lanes.set(position, lane, coordinates);
    }
  }
}
