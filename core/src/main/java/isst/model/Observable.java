package isst.model;

import java.util.OptionalDouble;

/**
 * A measured quantity.
 *
 * @param unit such as "nm"; empty if there is none
 * @param period a full turn, if it is an angle whose values run from minus half a turn to half
 */
public record Observable(String name, String unit, OptionalDouble period) {
  /** The name under which V is reported. */
  public static final String ENERGY = "energy";

  /** Creates an observable that is not periodic. */
  public Observable(String name, String unit) {
    this(name, unit, OptionalDouble.empty());
  }

  /** Creates an observable with no unit. */
  public Observable(String name) {
    this(name, "");
  }
}
