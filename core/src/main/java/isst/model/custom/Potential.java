package isst.model.custom;

import java.util.List;

/**
 * A system of your own, with density exp(−βV − U), written for one walker.
 *
 * <p>To be named in a configuration, the class must be public, with a public constructor that takes
 * {@link Parameters} or nothing. Several instances are made, and none is used by two threads at
 * once, so fields may serve as scratch space. One instance serves many walkers in turn, so a result
 * must depend on the arguments alone. For runs that repeat exactly, use {@link StrictMath}.
 *
 * <p>Arrays are lent for one call. Except in {@link #start} and {@link #wrap}, the position is a
 * copy, and writing to it has no effect.
 */
public interface Potential {
  /** The number of coordinates. */
  int dimension();

  /** Returns V, and writes or adds ∂V/∂q to {@code gradient}, which arrives filled with zeros. */
  double energy(double[] position, double[] gradient);

  /**
   * Returns the untempered part U, such as a negative log prior, and its gradient as in {@link
   * #energy}. There is none unless this is overridden. It is called first, and where exp(−U) is
   * zero in double precision, {@link #energy} and {@link #observe} are not called.
   */
  default double untempered(double[] position, double[] gradient) {
    return 0;
  }

  /** Writes a walker's starting position, which arrives filled with zeros. */
  default void start(double[] position, RandomSource random) {}

  /** The mass of a coordinate, counted from 0. */
  default double mass(int index) {
    return 1;
  }

  /** A name for a coordinate, for messages. */
  default String coordinateName(int index) {
    return "position[" + index + "]";
  }

  /** The names of what {@link #observe} measures: letters, digits and underscores. */
  default List<String> observables() {
    return List.of();
  }

  /** Writes one value for each observable, at a position that has been through {@link #wrap}. */
  default void observe(double[] position, double[] values) {}

  /**
   * Writes or adds the gradient of an observable to {@code gradient}, which arrives filled with
   * zeros. Returns whether that observable has a gradient, which tempering along it requires. The
   * position has been through {@link #wrap}.
   *
   * @param observable the observable's index in {@link #observables}
   */
  default boolean observeGradient(int observable, double[] position, double[] gradient) {
    return false;
  }

  /**
   * Moves periodic coordinates back into their range, in a way that leaves V and U unchanged. It is
   * called only now and then, so {@link #energy} may see a position that is outside the range.
   */
  default void wrap(double[] position) {}

  /** A walker's own random numbers. They depend on the seed and the walker, and not on the JDK. */
  interface RandomSource {
    /** Returns a number drawn uniformly from between 0 and 1, both excluded. */
    double uniform();

    /** Returns a standard normal number. */
    double normal();
  }
}
