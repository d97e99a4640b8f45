package isst.model;

import isst.simd.Lanes;
import java.util.List;
import java.util.function.ObjIntConsumer;

/**
 * One walker per lane. Every array is a lane array: see {@link Lanes}.
 *
 * <p>Lanes from {@link #walkers} on are idle. They start from a valid position, but may come to
 * hold anything, and their results are ignored.
 */
public final class Batch {
  /** The most walkers in a batch on any processor. */
  public static final int WIDEST = 16;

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

  /** The most walkers in a batch, on this machine. */
  public static int size() {
    return Lanes.COUNT;
  }

  /** Gives each walker a lane, and the idle lanes to the last walker. */
  public <T> void load(List<T> entrants, ObjIntConsumer<T> enter) {
    walkers = entrants.size();
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      enter.accept(entrants.get(Math.min(lane, walkers - 1)), lane);
    }
  }

  /** Sets one walker's position and velocity. */
  public void set(int lane, double[] ownPosition, double[] ownVelocity) {
    Lanes.set(position, lane, ownPosition);
    Lanes.set(velocity, lane, ownVelocity);
  }

  /** Copies all that another batch holds. */
  public void take(Batch other) {
    System.arraycopy(other.energy, 0, energy, 0, energy.length);
    System.arraycopy(other.untemperedEnergy, 0, untemperedEnergy, 0, energy.length);
    System.arraycopy(other.position, 0, position, 0, position.length);
    System.arraycopy(other.velocity, 0, velocity, 0, position.length);
    System.arraycopy(other.gradient, 0, gradient, 0, position.length);
    System.arraycopy(other.untemperedGradient, 0, untemperedGradient, 0, position.length);
  }

  /** Copies all that another batch holds of the walker in a lane. */
  public void take(Batch other, int lane) {
    energy[lane] = other.energy[lane];
    untemperedEnergy[lane] = other.untemperedEnergy[lane];
    for (int i = lane; i < position.length; i += Lanes.COUNT) {
      position[i] = other.position[i];
      velocity[i] = other.velocity[i];
      gradient[i] = other.gradient[i];
      untemperedGradient[i] = other.untemperedGradient[i];
    }
  }

  /** Whether two arrays of coordinates differ in a lane by more than rounding. */
  public static boolean differ(double[] some, double[] others, int lane) {
    for (int i = lane; i < some.length; i += Lanes.COUNT) {
      if (Math.abs(some[i] - others[i]) > 1e-9 * (1 + Math.abs(some[i]))) {
        return true;
      }
    }
    return false;
  }

  public double[] positionOf(int lane) {
    return of(position, lane);
  }

  /** Returns one walker's part of an array with a row for each coordinate. */
  public double[] of(double[] rows, int lane) {
    double[] own = new double[dimension];
    Lanes.get(rows, lane, own);
    return own;
  }

  /** Puts every lane at one position. */
  public void fill(double[] coordinates) {
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      Lanes.set(position, lane, coordinates);
    }
  }
}
