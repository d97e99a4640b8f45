package isst.model;

/**
 * A measured quantity.
 *
 * @param unit such as "nm"; empty if there is none
 */
public record Observable(String name, String unit) {
  /** The name under which V is reported. */
  public static final String ENERGY = "energy";

  /** Creates an observable with no unit. */
  public Observable(String name) {
    this(name, "");
  }
}
