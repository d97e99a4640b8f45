package isst.model;

import isst.simd.LaneSet;
import isst.simd.Lanes;
import isst.simd.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;

/**
 * The walkers that one thread moves together, one per SIMD lane. Every array is a lane array: see
 * {@link Lanes}.
 *
 * <p>Lanes from {@link #walkers} on are idle. They start from a valid position, but may come to
 * hold anything, and their results are ignored.
 *
 * <p>A model with the trait {@link Trait#SINGLE_WALKER} has batches of {@link #width} 1, whose
 * coordinate arrays hold that one walker's coordinates contiguously. Values with one number per
 * walker, such as energies, are still full rows, with the walker in lane 0.
 */
public final class Batch {
  /** The most walkers in a batch on any processor. */
  public static final int WIDEST = 16;

  /** The number of coordinates, which is the number of rows in the arrays of coordinates. */
  public final int dimension;

  /** How many walkers' values are side by side in the arrays of coordinates. */
  public final int width;

  /** The coordinates q. */
  public final double[] position;

  /** The velocities, which lag the positions by half a kick. */
  public final double[] velocity;

  /** V at the position: one row. */
  public final double[] energy = Lanes.rows(1);

  /** The gradient of V at the position. */
  public final double[] gradient;

  /** The untempered energy U at the position: one row. Zero if the model has none. */
  public final double[] untemperedEnergy = Lanes.rows(1);

  /** The gradient of the untempered energy U at the position. Zero if the model has none. */
  public final double[] untemperedGradient;

  /** How many lanes are in use. */
  public int walkers;

  /** Creates a batch with a walker in every lane, at rest at the origin. */
  public Batch(int dimension) {
    this(dimension, Lanes.COUNT);
  }

  /** Creates a batch of the width that a model's kernels take, at rest at the origin. */
  public Batch(Model model) {
    this(model.dimension(), size(model));
  }

  private Batch(int dimension, int width) {
    this.dimension = dimension;
    this.width = width;
    walkers = width;
    position = new double[dimension * width];
    velocity = new double[position.length];
    gradient = new double[position.length];
    untemperedGradient = new double[position.length];
  }

  /** The maximum number of walkers in a batch, on this processor. */
  public static int size() {
    return Lanes.COUNT;
  }

  /** Returns the maximum number of walkers in a batch for {@code model}, on this processor. */
  public static int size(Model model) {
    return model.is(Trait.SINGLE_WALKER) ? 1 : Lanes.COUNT;
  }

  /**
   * Calls {@code enter} with each walker and its lane. Idle lanes are filled with the last walker.
   */
  public <T> void load(List<T> entrants, ObjIntConsumer<T> enter) {
    walkers = entrants.size();
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      enter.accept(entrants.get(Math.min(lane, walkers - 1)), lane);
    }
  }

  /** Sets one walker's position and velocity. */
  public void set(int lane, double[] ownPosition, double[] ownVelocity) {
    for (int k = 0; k < dimension; k++) {
      position[at(k, lane)] = ownPosition[k];
      velocity[at(k, lane)] = ownVelocity[k];
    }
  }

  /**
   * Returns the array index of a lane's coordinate. At width 1, every lane maps to the one walker.
   */
  private int at(int coordinate, int lane) {
    return coordinate * width + Math.min(lane, width - 1);
  }

  /** Copies the positions, velocities, energies and gradients of another batch. */
  public void take(Batch other) {
    System.arraycopy(other.energy, 0, energy, 0, energy.length);
    System.arraycopy(other.untemperedEnergy, 0, untemperedEnergy, 0, energy.length);

    System.arraycopy(other.position, 0, position, 0, position.length);
    System.arraycopy(other.velocity, 0, velocity, 0, position.length);
    System.arraycopy(other.gradient, 0, gradient, 0, position.length);
    System.arraycopy(other.untemperedGradient, 0, untemperedGradient, 0, position.length);
  }

  /** Copies some lanes' positions, energies and gradients from a batch of full width. */
  public void take(Batch other, LaneSet lanes) {
    lanes.copy(other.energy, energy);
    lanes.copy(other.untemperedEnergy, untemperedEnergy);
    lanes.copy(other.position, position);
    lanes.copy(other.gradient, gradient);
    lanes.copy(other.untemperedGradient, untemperedGradient);
  }

  /** Gives a lane an infinite V, the untempered energy U that is passed, and no gradients. */
  public void ruleOut(int lane, double untempered) {
    energy[lane] = Double.POSITIVE_INFINITY;
    untemperedEnergy[lane] = untempered;
    for (int i = lane; i < position.length; i += width) {
      gradient[i] = 0;
      untemperedGradient[i] = 0;
    }
  }

  public double[] positionOf(int lane) {
    return of(position, lane);
  }

  /** Returns one lane's values from an array with a row for each coordinate. */
  public double[] of(double[] rows, int lane) {
    double[] own = new double[dimension];
    for (int k = 0; k < dimension; k++) {
      own[k] = rows[at(k, lane)];
    }
    return own;
  }

  /**
   * Adds {@code source} to {@code target}, with each lane multiplied by its element of {@code
   * factors}.
   */
  public void addScaled(double[] factors, double[] source, double[] target) {
    if (width == 1) {
      for (int k = 0; k < dimension; k++) {
        target[k] = Math.fma(source[k], factors[0], target[k]);
      }
    } else {
      Rows.addProduct(source, factors, target, dimension);
    }
  }

  /** Puts every lane at one position. */
  public void fill(double[] coordinates) {
    for (int k = 0; k < dimension; k++) {
      Arrays.fill(position, k * width, (k + 1) * width, coordinates[k]);
    }
  }
}
